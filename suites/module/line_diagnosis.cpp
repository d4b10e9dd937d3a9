#include "suites/module/line_diagnosis.hpp"

#include <set>

#include "core/base/names.hpp"
#include "core/lcd/controller.hpp"

namespace lcdrig {
namespace {

using Kind = LineFault::Kind;

/// A controller that is never busy, behind one line fault or none.
class Suspect {
 public:
  explicit Suspect(std::optional<LineFault> fault) : fault_(fault) { drive(data_lines); }

  void drive(Lines connector) {
    connector_ = connector;
    const Lines levels = fault_ ? fault_->inwards(connector) : connector;
    if (has(levels & ~inside_, Line::e)) selects_ = levels;
    if (has(inside_ & ~levels, Line::e)) end_strobe(data_of(inside_));
    inside_ = levels;
  }

  /// What the host reads now, if the model knows.
  [[nodiscard]] Cell output() const {
    Cell data = 0xFF;
    if (has(inside_, Line::e) && has(selects_, Line::rw)) {
      data = has(selects_, Line::rs) ? chip_.data_register : Cell(chip_.address);
      if (data && !chip_.eight_bit) data = (high_nibble_ ? *data << 4 : *data) | 0x0F;
    }
    if (data && fault_) data = fault_->outwards(*data, connector_);
    return data;
  }

 private:
  void end_strobe(std::uint8_t byte) {
    if (!chip_.eight_bit) {
      if (!high_nibble_) {
        high_nibble_ = byte & 0xF0;
        return;
      }
      byte = static_cast<std::uint8_t>(*high_nibble_ | byte >> 4);
      high_nibble_.reset();
    }
    const bool is_data = has(selects_, Line::rs);
    if (has(selects_, Line::rw)) {
      if (is_data) chip_.read_data();
    } else if (is_data) {
      chip_.write_data(byte);
    } else {
      chip_.write_instruction(byte);
    }
  }

  std::optional<LineFault> fault_;
  Controller chip_;
  Lines connector_ = 0;
  Lines inside_ = 0;
  Lines selects_ = 0;
  Cell high_nibble_;
};

int count_unexplained(std::optional<LineFault> fault, const BusProgram& program,
                      const Replies& replies, Lines wired) {
  Suspect suspect(fault);
  const Lines open = data_lines & ~wired;
  auto seen = replies.values.begin();
  int count = 0;
  for (const Step& each : program.steps) {
    const auto* write = std::get_if<step::Write>(&each);
    const auto* read = std::get_if<step::Read>(&each);
    if (write == nullptr && read == nullptr) continue;
    const Lines levels = write != nullptr ? with(write->data | open, Line::rs, write->rs)
                                          : with(data_lines | bit(Line::rw), Line::rs, read->rs);
    suspect.drive(levels);
    suspect.drive(levels | bit(Line::e));
    if (read != nullptr) {
      // A broken busy flag is no line fault, and data reads show what DB7 does.
      const Lines judged = wired & (read->rs ? 0xFF : 0x7F);
      const Cell predicted = suspect.output();
      if (predicted && ((*predicted ^ *seen) & judged) != 0) ++count;
      ++seen;
    }
    suspect.drive(levels);
  }
  return count;
}

/// An open line looks the same as one that is stuck high, or for E, stuck low.
std::vector<LineFault> possible_faults(Lines wired) {
  std::vector<LineFault> faults;
  for (const Line line : parallel_lines) {
    if (!has(wired, line)) continue;
    faults.push_back({Kind::stuck_low, line});
    faults.push_back({Kind::stuck_high, line});
  }
  for (const Kind kind : {Kind::shorted, Kind::swapped}) {
    for (const Line line : parallel_lines) {
      for (const Line other : parallel_lines) {
        if (line < other && has(wired, line) && has(wired, other))
          faults.push_back({kind, line, other});
      }
    }
  }
  return faults;
}

std::string label(Line line) { return line == Line::rw ? "R/W" : upper(name_of(line)); }

}  // namespace

LineDiagnosis diagnose_lines(const BusProgram& program, const Replies& replies, Lines wired) {
  const int misreads = count_unexplained(std::nullopt, program, replies, wired);
  LineDiagnosis best{.misreads = misreads, .unexplained = misreads};
  if (misreads == 0) return best;
  for (const LineFault& fault : possible_faults(wired)) {
    const int unexplained = count_unexplained(fault, program, replies, wired);
    if (unexplained < best.unexplained) {
      best.unexplained = unexplained;
      best.suspects = {fault};
    } else if (unexplained == best.unexplained && !best.suspects.empty()) {
      best.suspects.push_back(fault);
    }
  }
  return best;
}

std::string describe(const LineFault& fault) {
  if (fault.kind == Kind::shorted || fault.kind == Kind::swapped) {
    const auto [first, second] = connector_pin(fault.line) < connector_pin(fault.other)
                                     ? std::pair(fault.line, fault.other)
                                     : std::pair(fault.other, fault.line);
    return fmt::format("{} and {} are {}: pins {} and {}", label(first), label(second),
                       fault.kind == Kind::shorted ? "shorted" : "swapped", connector_pin(first),
                       connector_pin(second));
  }
  const bool high = has(fault.inwards(0), fault.line);
  const bool may_be_open = high != (fault.line == Line::e);
  return fmt::format("{} is stuck {}{}: pin {}", label(fault.line), high ? "high" : "low",
                     may_be_open ? " or open" : "", connector_pin(fault.line));
}

std::vector<int> pins_of(const std::vector<LineFault>& faults) {
  std::set<int> pins;
  for (const LineFault& fault : faults)
    pins.insert({connector_pin(fault.line), connector_pin(fault.other)});
  return {pins.begin(), pins.end()};
}

}  // namespace lcdrig
