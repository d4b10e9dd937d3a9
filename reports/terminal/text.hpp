#pragma once

#include <string>
#include <string_view>

namespace lcdrig {

/// Text that cannot command a terminal or break an XML file: control characters other than the
/// newline, and bytes that are not UTF-8, become U+FFFD. A tab becomes a space.
std::string printable(std::string_view text);

/// How many characters there are, which for our texts is the columns that they take.
int text_width(std::string_view text);

std::string repeated(std::string_view text, int times);

/// In the Select Graphic Rendition `style`, such as "1;31", if `colour` is on.
std::string styled(std::string_view text, std::string_view style, bool colour);

}  // namespace lcdrig
