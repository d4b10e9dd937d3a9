#pragma once

#include <cstddef>
#include <cstdint>

#include "core/bench/fixture.hpp"

/// MPSSE opcodes (FTDI AN_108).
namespace lcdrig::mpsse {

// An opcode below 0x80 is a shift, and is made of these bits.
inline constexpr std::uint8_t write_on_falling = 0x01;
inline constexpr std::uint8_t bit_mode = 0x02;
inline constexpr std::uint8_t read_on_falling = 0x04;
inline constexpr std::uint8_t lsb_first = 0x08;
inline constexpr std::uint8_t do_write = 0x10;
inline constexpr std::uint8_t do_read = 0x20;
inline constexpr std::uint8_t write_tms = 0x40;

inline constexpr std::uint8_t set_low_byte = 0x80;
inline constexpr std::uint8_t read_low_byte = 0x81;
inline constexpr std::uint8_t set_high_byte = 0x82;
inline constexpr std::uint8_t read_high_byte = 0x83;
inline constexpr std::uint8_t loopback_on = 0x84;
inline constexpr std::uint8_t loopback_off = 0x85;
inline constexpr std::uint8_t set_divisor = 0x86;
inline constexpr std::uint8_t send_immediate = 0x87;
inline constexpr std::uint8_t divide_by_5_off = 0x8A;
inline constexpr std::uint8_t divide_by_5_on = 0x8B;
inline constexpr std::uint8_t three_phase_on = 0x8C;
inline constexpr std::uint8_t three_phase_off = 0x8D;
inline constexpr std::uint8_t clock_bits = 0x8E;
inline constexpr std::uint8_t clock_bytes = 0x8F;
inline constexpr std::uint8_t adaptive_on = 0x96;
inline constexpr std::uint8_t adaptive_off = 0x97;
inline constexpr std::uint8_t drive_only_zero = 0x9E;  ///< The FT232H alone has it.

/// An unknown opcode is answered with this and the opcode.
inline constexpr std::uint8_t bad_command = 0xFA;

inline constexpr std::size_t usb_packet = 512;

constexpr std::size_t fifo_size(Chip chip) { return chip == Chip::ft2232h ? 4096 : 1024; }

}  // namespace lcdrig::mpsse
