#pragma once

#include <string>
#include <string_view>

namespace lcdrig::lots {

/// A name, id or serial as it is stored: trimmed, and in Unicode form NFC so that the same letters
/// always compare equal. Throws an Error, naming `what`, for a control character, bytes that are
/// not UTF-8, or more than 120 characters.
std::string typed_name(std::string_view what, std::string_view text);

/// The same, and refuses empty text.
std::string required_name(std::string_view what, std::string_view text);

/// The same for a remark, which may have 1000 characters; line breaks become spaces.
std::string typed_note(std::string_view what, std::string_view text);

/// Whether two serials differ only as Caps Lock or a full-width input mode would make them.
bool look_alike(const std::string& a, const std::string& b);

/// What makes two spellings one supplier: letter case, spaces and punctuation are left out.
std::string supplier_key(const std::string& supplier);

}  // namespace lcdrig::lots
