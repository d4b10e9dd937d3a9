#include "core/lcd/screen.hpp"

namespace lcdrig {

std::optional<int> shown_address(const Controller& controller, const Glass& glass, int row,
                                 int column) {
  const int address = glass.address_at(row, column);
  if (!controller.two_lines) {
    if (glass.needs_two_lines() && address >= 0x40) return std::nullopt;
    return (address + controller.display_shift) % 80;
  }
  // Each line shifts as its own ring of 40 (HD44780U p11-12).
  return (address & 0x40) + (address % 0x40 + controller.display_shift) % 40;
}

std::string cell_text(Rom rom, Cell code) {
  static constexpr std::array glyph_names{"⓪", "①", "②", "③", "④", "⑤", "⑥", "⑦"};
  if (!code) return "░";
  if (is_cgram_code(*code)) return glyph_names[*code % glyph_names.size()];
  return std::string(rom_character(rom, *code).value_or("\uFFFD"));
}

Screen screen_of(const Controller& controller, const Glass& glass) {
  Screen screen{.rom = glass.rom,
                .cgram = {controller.cgram.begin(), controller.cgram.end()},
                .display_on = controller.display_on,
                .double_height = controller.family == Family::st7032 && controller.tall_font &&
                                 !controller.two_lines};
  const bool cursor_shows =
      (controller.cursor_on || controller.blink_on) && controller.selected == Ram::ddram;
  for (int row = 0; row < glass.rows; ++row) {
    auto& codes = screen.codes.emplace_back();
    std::string& text = screen.rows.emplace_back();
    for (int column = 0; column < glass.columns; ++column) {
      const auto address = shown_address(controller, glass, row, column);
      codes.push_back(address ? controller.ddram[controller.ddram_index(*address)] : Cell{' '});
      text += cell_text(glass.rom, codes.back());
      if (cursor_shows && address == controller.address) {
        screen.cursor = Cursor{row + 1, column + 1, controller.cursor_on, controller.blink_on};
      }
    }
  }
  return screen;
}

}  // namespace lcdrig
