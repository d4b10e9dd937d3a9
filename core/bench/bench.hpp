#pragma once

#include <map>

#include "core/bench/fixture.hpp"
#include "core/bench/program.hpp"
#include "core/bus/trace.hpp"
#include "core/record/decision.hpp"

namespace lcdrig {

// The instruments as suites see them. Every call throws an Error for a fault of the rig.

class Bus {
 public:
  virtual ~Bus() = default;

  /// Returns once the last step, and any wait after it, is over.
  virtual Replies run(const BusProgram& program) = 0;
};

class Analyser {
 public:
  virtual ~Analyser() = default;

  /// Returns once samples are being taken. What follows on the bus takes about `stimulus`.
  virtual void start(Duration stimulus) = 0;

  /// Everything from start() up to now, at the least.
  virtual Trace finish() = 0;
};

struct CurrentReading {
  Measurement<Current> current;
  bool over_range = false;  ///< The true current may be any amount higher.
};

class Meter {
 public:
  virtual ~Meter() = default;

  /// The mean current from now on, over `window` or the nearest that the meter offers.
  virtual CurrentReading read(Duration window) = 0;
};

class Switch {
 public:
  virtual ~Switch() = default;

  virtual void set(bool on) = 0;
};

/// What a fixture lacks is null, or absent.
struct Bench {
  const Fixture& fixture;
  Bus& bus;
  Analyser* analyser = nullptr;
  Switch* backlight = nullptr;  ///< Without one, the backlight is lit whenever the supply is on.
  std::map<Rail, Meter*> meters;
};

}  // namespace lcdrig
