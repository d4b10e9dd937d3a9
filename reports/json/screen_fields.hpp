#pragma once

#include "core/lcd/screen.hpp"
#include "reports/json/fields.hpp"

namespace lcdrig::json {

template <>
struct Fields<Cursor> {
  static void list(auto& cursor, auto& field) {
    field("row", cursor.row);
    field("column", cursor.column);
    field("underline", cursor.underline);
    field("blink", cursor.blink);
  }
};

template <>
struct Fields<Screen> {
  static void list(auto& screen, auto& field) {
    field("rows", screen.rows);
    field("codes", screen.codes);
    field.optional("rom", screen.rom);
    field.optional("cgram", screen.cgram);
    field.optional("display_on", screen.display_on);
    field.optional("double_height", screen.double_height);
    field.optional("cursor", screen.cursor);
  }
};

}  // namespace lcdrig::json
