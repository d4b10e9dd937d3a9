#include "drivers/avr/avr_program.hpp"

#include <libelf.h>

#include <algorithm>
#include <memory>
#include <span>

#include "core/base/error.hpp"
#include "core/base/files.hpp"

namespace lcdrig {
namespace {

// Where avr-ld puts the memories, in its one address space.
constexpr std::size_t flash_end = 0x800000;
constexpr std::size_t eeprom_start = 0x810000;
constexpr std::size_t eeprom_end = 0x820000;

void place(std::vector<std::uint8_t>& memory, std::size_t address, std::string_view bytes) {
  memory.resize(std::max(memory.size(), address + bytes.size()), 0xFF);
  std::ranges::copy(bytes, memory.begin() + static_cast<std::ptrdiff_t>(address));
}

/// avr-libc's start-up code leaves a note: a header, eight words, and then the device's name.
std::string device_in_notes(Elf* elf, std::string_view file) {
  constexpr std::size_t name_offset = 16 + 8 * 4 + 1;
  for (Elf_Scn* part = elf_nextscn(elf, nullptr); part != nullptr; part = elf_nextscn(elf, part)) {
    const Elf32_Shdr* header = elf32_getshdr(part);
    if (header == nullptr || header->sh_type != SHT_NOTE || header->sh_offset > file.size())
      continue;
    const std::string_view note = file.substr(header->sh_offset, header->sh_size);
    if (note.size() <= name_offset || note.substr(12, 3) != "AVR") continue;
    return std::string(note.substr(name_offset, note.find('\0', name_offset) - name_offset));
  }
  return {};
}

}  // namespace

AvrProgram read_avr_program(const std::string& path) {
  std::string file = read_file(path, 64 * 1024 * 1024);
  elf_version(EV_CURRENT);
  const std::unique_ptr<Elf, int (*)(Elf*)> elf(elf_memory(file.data(), file.size()), elf_end);
  const Elf32_Ehdr* header = elf32_getehdr(elf.get());
  if (header == nullptr || header->e_machine != EM_AVR || header->e_type != ET_EXEC) {
    throw Error("{} is not a linked AVR program. Give the .elf file that avr-gcc makes.", path);
  }
  const auto cut = [&] { return Error("{} is cut or corrupt. Build it again.", path); };
  std::size_t count = 0;
  const Elf32_Phdr* segments = elf32_getphdr(elf.get());
  if (segments == nullptr || elf_getphdrnum(elf.get(), &count) != 0) throw cut();

  AvrProgram program{path, device_in_notes(elf.get(), file)};
  for (const Elf32_Phdr& segment : std::span(segments, count)) {
    if (segment.p_type != PT_LOAD || segment.p_filesz == 0) continue;
    if (std::size_t{segment.p_offset} + segment.p_filesz > file.size()) throw cut();
    const auto bytes = std::string_view(file).substr(segment.p_offset, segment.p_filesz);
    const std::size_t address = segment.p_paddr;
    if (address < flash_end) {
      place(program.flash, address, bytes);
    } else if (address >= eeprom_start && address < eeprom_end) {
      place(program.eeprom, address - eeprom_start, bytes);
    }
  }
  if (program.flash.empty()) throw cut();
  return program;
}

}  // namespace lcdrig
