#include "reports/terminal/glass.hpp"

#include <gmock/gmock.h>

#include "core/base/names.hpp"
#include "reports/terminal/text.hpp"

namespace lcdrig {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

std::vector<std::string> picture(const Screen& screen) {
  const DotImage image = draw_dots(screen);
  std::vector<std::string> rows;
  for (int y = 0; y < image.height; ++y) {
    std::string& row = rows.emplace_back();
    for (int x = 0; x < image.width; ++x) row += ".#?"[static_cast<int>(image.at(x, y))];
  }
  return rows;
}

Screen filled(std::size_t columns, std::size_t rows, std::uint8_t code) {
  return {.codes = std::vector(rows, std::vector<Cell>(columns, code))};
}

TEST(Dots, DrawsRomGlyphsCgramRowsAndWhatIsUnknown) {
  Screen screen{.codes = {{'F', 0x09, std::nullopt}}, .cgram = std::vector<Cell>(64)};
  screen.cgram[8] = 0xF0;  // The top three bits are storage only.
  screen.cgram[15] = 0x01;
  EXPECT_THAT(picture(screen), ElementsAre("######....?????", "#....??????????", "#....??????????",
                                           "####.??????????", "#....??????????", "#....??????????",
                                           "#....??????????", ".........#?????"));
}

TEST(Dots, EveryKnownCharacterHasAGlyphAndNoOtherHas) {
  for (const Rom rom : all_values<Rom>()) {
    for (int number = 0x10; number < 0x100; ++number) {
      const auto code = static_cast<std::uint8_t>(number);
      const auto character = rom_character(rom, code);
      const auto dots = draw_dots({.codes = {{code}}, .rom = rom}).dots;
      SCOPED_TRACE(fmt::format("ROM {} code {:02X}", name_of(rom), code));
      EXPECT_EQ(std::ranges::count(dots, Dot::unknown), character ? 0 : 40);
      EXPECT_EQ(std::ranges::count(dots, Dot::on) > 0, character && *character != " ");
    }
  }
}

TEST(Dots, CodeFfIsABlockInRom0AAndAnOverlineIn0D) {
  EXPECT_THAT(picture({.codes = {{0xFF}}}), Each("#####"));
  EXPECT_THAT(picture({.codes = {{0xFF}}, .rom = Rom::rom_0d}),
              ElementsAre("#####", ".....", ".....", ".....", ".....", ".....", ".....", "....."));
}

TEST(Dots, CursorBlinkAndDisplayOff) {
  Screen screen = filled(2, 1, ' ');
  screen.cursor = Cursor{1, 2, true, false};
  EXPECT_EQ(picture(screen)[6], "..........");
  EXPECT_EQ(picture(screen)[7], ".....#####");
  screen.cursor = Cursor{1, 1, false, true};
  EXPECT_THAT(picture(screen), Each("#####....."));
  screen.display_on = false;
  EXPECT_THAT(picture(screen), Each(".........."));
}

TEST(Dots, DoubleHeightStretchesTheFirstRowOverBoth) {
  const auto normal = picture({.codes = {{'F'}}});
  const auto tall = picture({.codes = {{'F'}, {'x'}}, .double_height = true});
  ASSERT_EQ(tall.size(), 16);
  for (std::size_t y = 0; y < tall.size(); ++y) EXPECT_EQ(tall[y], normal[y / 2]);
}

TEST(TerminalGlass, UsesHalfBlocksWhereTheyFitAndBrailleWhereNot) {
  const DotImage image = draw_dots({.codes = {{'F', std::nullopt}}});
  EXPECT_EQ(terminal_glass(image, false),
            "┌─────────────┐\n"
            "│ █▀▀▀▀ ░░░░░ │\n"
            "│ █▄▄▄  ░░░░░ │\n"
            "│ █     ░░░░░ │\n"
            "│ ▀     ░░░░░ │\n"
            "└─────────────┘\n");
  EXPECT_EQ(terminal_glass(image, false, 14),
            "┌────────┐\n"
            "│ ⣏⣉⠁░░░ │\n"
            "│ ⠇⠀⠀░░░ │\n"
            "└────────┘\n");
}

TEST(TerminalGlass, PairsStandSideBySideOnlyWhereBothFit) {
  const DotImage image = draw_dots(filled(8, 2, 'A'));
  const auto pair = [&](int columns) {
    return terminal_glasses({"Expected", image}, {"Seen", image}, false, columns);
  };
  EXPECT_THAT(pair(104), StartsWith("Expected" + repeated(" ", 45) + "Seen\n"));
  EXPECT_THAT(pair(103), HasSubstr("┘\nSeen\n┌"));
}

TEST(Printable, KeepsTextAndReplacesControlsAndBrokenBytes) {
  EXPECT_EQ(printable("µs ± ｱ\n"), "µs ± ｱ\n");
  EXPECT_EQ(printable("a\x1b[2J\tb\xFF\xC2\x9B\r"), "a�[2J b���");
}

}  // namespace
}  // namespace lcdrig
