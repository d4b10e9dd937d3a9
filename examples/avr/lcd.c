// A small 4-bit HD44780 driver for an ATmega328P at 16 MHz, with mistakes that can be switched on.
// docs/firmware.md shows how to check it.
//
//   avr-gcc -Os -mmcu=atmega328p -DF_CPU=16000000 [-DMISTAKE=NARROW_E] lcd.c -o lcd.elf

#include <avr/io.h>
#include <stdbool.h>
#include <util/delay.h>

enum Mistake {
  NONE,
  NO_POWER_WAIT,
  STRAY_STROBE,
  SHORT_INIT_WAIT,
  NO_RESYNC,
  NARROW_E,
  RS_WITH_E,
  BLIND_40_US,
  NO_WAIT_AFTER_CLEAR,
  ONE_READ_STROBE,
  WRONG_NIBBLE_TESTED,
  DRIVES_DURING_READ,
  SLOT_AS_ADDRESS,
  CGRAM_LEFT_SELECTED,
  ROW_2_AT_40_DECIMAL,
  TEXT_TOO_LONG,
};

#ifndef MISTAKE
#define MISTAKE NONE
#endif

// RS, R/W and E are on port B, and DB4 to DB7 on PD4 to PD7.
enum { RS = 1 << PB4, RW = 1 << PB2, E = 1 << PB3, DATA = 0xF0, BUSY = 0x80 };

static void write_nibble(uint8_t rs, uint8_t nibble) {
  PORTD = (PORTD & ~DATA) | nibble << 4;
  DDRD |= DATA;
  const uint8_t idle = (PORTB & ~(RS | RW)) | rs;
  if (MISTAKE != RS_WITH_E) PORTB = idle;
  PORTB = idle | E;
  if (MISTAKE != NARROW_E) _delay_us(0.5);
  PORTB = idle;
  _delay_us(0.5);
}

static uint8_t read_nibble(void) {
  PORTB |= E;
  _delay_us(0.5);
  const uint8_t nibble = PIND & DATA;
  PORTB &= ~E;
  _delay_us(0.5);
  return nibble;
}

static bool is_busy(void) {
  const uint8_t high = read_nibble();
  const uint8_t low = MISTAKE == ONE_READ_STROBE ? 0 : read_nibble();
  return (MISTAKE == WRONG_NIBBLE_TESTED ? low : high) & BUSY;
}

static void wait_until_ready(void) {
  PORTD |= DATA;
  if (MISTAKE != DRIVES_DURING_READ) DDRD &= ~DATA;
  PORTB = (PORTB & ~RS) | RW;
  _delay_us(80);  // An ST7066U's flag means nothing before this.
  for (uint16_t tries = 0; tries < 2000 && is_busy(); ++tries) continue;
}

static void send(uint8_t rs, uint8_t byte) {
  write_nibble(rs, byte >> 4);
  write_nibble(rs, byte & 0x0F);
  const bool is_slow = !rs && byte < 0x04;  // Clear and home.
  if (MISTAKE == BLIND_40_US || MISTAKE == NO_WAIT_AFTER_CLEAR) {
    _delay_us(MISTAKE == BLIND_40_US ? 40 : 100);
    if (is_slow && MISTAKE == BLIND_40_US) _delay_ms(3);
  } else {
    if (is_slow && MISTAKE == WRONG_NIBBLE_TESTED) _delay_ms(3);  // So that it gets as far as text.
    wait_until_ready();
  }
}

static void command(uint8_t code) { send(0, code); }

static void print(const char* text) {
  while (*text) send(RS, *text++);
}

// HD44780U p46.
static void initialize(void) {
  if (MISTAKE == STRAY_STROBE) PORTB |= E;  // This turns on the pin's pull-up.
  _delay_ms(1);
  PORTB &= ~E;
  DDRB |= RS | RW | E;
  _delay_ms(MISTAKE == NO_POWER_WAIT ? 11 : 50);
  if (MISTAKE != NO_RESYNC) {
    write_nibble(0, 0x3);
    _delay_ms(MISTAKE == SHORT_INIT_WAIT ? 4 : 5);
    write_nibble(0, 0x3);
    _delay_us(150);
    write_nibble(0, 0x3);
    _delay_us(100);
  }
  write_nibble(0, 0x2);
  _delay_us(100);
  command(0x28);  // 4 bits, two lines.
  command(0x08);  // Display off.
  command(0x01);  // Clear.
  command(0x06);  // Left to right.
  command(0x0C);  // Display on.
}

static void define_glyph(uint8_t slot, const uint8_t rows[8]) {
  command(0x40 | (MISTAKE == SLOT_AS_ADDRESS ? slot : slot * 8));
  for (uint8_t row = 0; row < 8; ++row) send(RS, rows[row]);
  if (MISTAKE != CGRAM_LEFT_SELECTED) command(0x80);
}

int main(void) {
  static const uint8_t drop[8] = {0x04, 0x04, 0x0E, 0x0E, 0x1F, 0x1F, 0x0E, 0x00};
  initialize();
  define_glyph(1, drop);
  print(MISTAKE == TEXT_TOO_LONG ? "Tank 2 is nearly full" : "Tank 2 full");
  command(0x80 | (MISTAKE == ROW_2_AT_40_DECIMAL ? 40 : 0x40));
  print("\x01 980 l");
  for (;;) continue;
}
