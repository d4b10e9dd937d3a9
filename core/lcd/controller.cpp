#include "core/lcd/controller.hpp"

namespace lcdrig {
namespace {

constexpr std::uint8_t space = 0x20;

int ddram_address_of(std::size_t index, bool two_lines) {
  const int position = static_cast<int>(index);
  return two_lines && position >= 40 ? position - 40 + 0x40 : position;
}

}  // namespace

Controller::Controller(Family of_family) : family(of_family) { ddram.fill(space); }

// No datasheet defines the addresses past the end of a line. Parts carry on into the next line,
// so that 0x28 is 0x40.
std::size_t Controller::ddram_index(int ddram_address) const {
  const int position =
      two_lines && ddram_address >= 0x40 ? ddram_address - 0x40 + 40 : ddram_address;
  return static_cast<std::size_t>(position) % ddram.size();
}

Cell& Controller::selected_cell() {
  const auto index = static_cast<std::size_t>(address);
  if (selected == Ram::cgram) return cgram[index % cgram.size()];
  if (selected == Ram::icon) return icons[index % icons.size()];
  return ddram[ddram_index(address)];
}

void Controller::select(Ram ram, int new_address) {
  selected = ram;
  address = new_address;
  prefetch();
}

void Controller::step_address(bool forwards) {
  if (selected == Ram::ddram) {
    const std::size_t next = ddram_index(address) + (forwards ? 1 : ddram.size() - 1);
    address = ddram_address_of(next % ddram.size(), two_lines);
  } else {
    const int size = static_cast<int>(selected == Ram::cgram ? cgram.size() : icons.size());
    address = (address + (forwards ? 1 : size - 1)) % size;
  }
}

Instruction Controller::write_instruction(std::uint8_t code) {
  const auto set = [code](unsigned mask) { return (code & mask) != 0; };
  const Instruction instruction = decode_instruction(code, extended_table);
  switch (instruction) {
    case Instruction::clear:
      ddram.fill(space);
      increment = true;
      [[fallthrough]];
    case Instruction::home:
      selected = Ram::ddram;
      address = 0;
      display_shift = 0;
      break;
    case Instruction::entry_mode:
      increment = set(op::increment);
      entry_shift = set(op::entry_shift);
      break;
    case Instruction::display_control:
      display_on = set(op::display_on);
      cursor_on = set(op::cursor_on);
      blink_on = set(op::blink_on);
      break;
    case Instruction::shift:
      if (set(op::whole_display)) {
        shift_display(!set(op::right));
      } else {
        step_address(set(op::right));
        prefetch();
      }
      break;
    case Instruction::function_set:
      eight_bit = set(op::eight_bit);
      two_lines = set(op::two_lines);
      tall_font = set(op::tall_font);
      extended_table = family == Family::st7032 && set(op::extended_table);
      break;
    case Instruction::set_cgram_address: select(Ram::cgram, code & 0x3F); break;
    case Instruction::set_ddram_address: select(Ram::ddram, code & 0x7F); break;
    case Instruction::set_icon_address: select(Ram::icon, code & 0x0F); break;
    case Instruction::bias:
      quarter_bias = set(op::quarter_bias);
      frame_rate = code & 0x07;
      break;
    case Instruction::power_control:
      icons_on = set(op::icons_on);
      booster_on = set(op::booster_on);
      contrast = (contrast & 0x0F) | ((code & 0x03) << 4);
      break;
    case Instruction::follower_control:
      follower_on = set(op::follower_on);
      follower_gain = code & 0x07;
      break;
    case Instruction::contrast: contrast = (contrast & 0x30) | (code & 0x0F); break;
    default: break;
  }
  return instruction;
}

void Controller::write_data(std::uint8_t value) {
  selected_cell() = value;
  data_register = value;
  // S=1 shifts on DDRAM writes only: not on reads, nor in CGRAM (HD44780U p26).
  if (entry_shift && selected == Ram::ddram) shift_display(increment);
  step_address(increment);
}

Cell Controller::read_data() {
  const Cell value = data_register;
  step_address(increment);
  prefetch();
  return value;
}

}  // namespace lcdrig
