#pragma once

#include <array>
#include <string_view>

#include "core/bus/line.hpp"

namespace lcdrig {

/// The rows of the datasheets' bus timing tables.
enum class Interval {
  e_cycle,
  e_width,
  address_setup,
  address_hold,
  data_setup,
  data_hold,
  read_delay,
  read_hold,
  spi_scl_period,
  spi_scl_high,
  spi_scl_low,
  spi_address_setup,
  spi_address_hold,
  spi_data_setup,
  spi_data_hold,
  spi_cs_setup,
  spi_cs_hold,
  i2c_scl_period,
  i2c_scl_low,
  i2c_scl_high,
  i2c_data_setup,
  i2c_data_hold,
  i2c_start_setup,
  i2c_start_hold,
  i2c_stop_setup,
  i2c_bus_free,
};

struct IntervalRow {
  BusKind bus;
  std::string_view check_id;
  std::string_view limit_key;
  std::string_view title;
};

/// In the order of Interval.
inline constexpr auto interval_table = std::to_array<IntervalRow>({
    {BusKind::parallel, "timing.e-cycle", "e-cycle", "E cycle time"},
    {BusKind::parallel, "timing.e-width", "e-width", "E pulse width"},
    {BusKind::parallel, "timing.address-setup", "address-setup", "RS and R/W set-up (tAS)"},
    {BusKind::parallel, "timing.address-hold", "address-hold", "RS and R/W hold (tAH)"},
    {BusKind::parallel, "timing.data-setup", "data-setup", "Data set-up (tDSW)"},
    {BusKind::parallel, "timing.data-hold", "data-hold", "Data hold (tH)"},
    {BusKind::parallel, "timing.read-delay", "read-delay", "Read delay (tDDR)"},
    {BusKind::parallel, "timing.read-hold", "read-hold", "Read hold (tH)"},
    {BusKind::spi, "spi.scl-period", "spi-scl-period", "SCL period (tSCYC)"},
    {BusKind::spi, "spi.scl-high", "spi-scl-high", "SCL high time (tSHW)"},
    {BusKind::spi, "spi.scl-low", "spi-scl-low", "SCL low time (tSLW)"},
    {BusKind::spi, "spi.address-setup", "spi-address-setup", "RS set-up (tSAS)"},
    {BusKind::spi, "spi.address-hold", "spi-address-hold", "RS hold (tSAH)"},
    {BusKind::spi, "spi.data-setup", "spi-data-setup", "SI set-up (tSDS)"},
    {BusKind::spi, "spi.data-hold", "spi-data-hold", "SI hold (tSDH)"},
    {BusKind::spi, "spi.cs-setup", "spi-cs-setup", "CSB set-up (tCSS)"},
    {BusKind::spi, "spi.cs-hold", "spi-cs-hold", "CSB hold (tCSH)"},
    {BusKind::i2c, "i2c.scl-period", "i2c-scl-period", "SCL period (1/fSCLK)"},
    {BusKind::i2c, "i2c.scl-low", "i2c-scl-low", "SCL low time (tLOW)"},
    {BusKind::i2c, "i2c.scl-high", "i2c-scl-high", "SCL high time (tHIGH)"},
    {BusKind::i2c, "i2c.data-setup", "i2c-data-setup", "SDA set-up (tSU;DAT)"},
    {BusKind::i2c, "i2c.data-hold", "i2c-data-hold", "SDA hold (tHD;DAT)"},
    {BusKind::i2c, "i2c.start-setup", "i2c-start-setup", "Repeated START set-up (tSU;STA)"},
    {BusKind::i2c, "i2c.start-hold", "i2c-start-hold", "START hold (tHD;STA)"},
    {BusKind::i2c, "i2c.stop-setup", "i2c-stop-setup", "STOP set-up (tSU;STO)"},
    {BusKind::i2c, "i2c.bus-free", "i2c-bus-free", "Bus free time (tBUF)"},
});

inline constexpr std::size_t interval_count = interval_table.size();
static_assert(interval_count == static_cast<std::size_t>(Interval::i2c_bus_free) + 1);

constexpr const IntervalRow& row_of(Interval interval) {
  return interval_table[static_cast<std::size_t>(interval)];
}

}  // namespace lcdrig
