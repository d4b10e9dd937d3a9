#include "rig/lots/sha256.hpp"

#include <glib.h>

namespace lcdrig::lots {

struct Sha256::State {
  std::unique_ptr<GChecksum, decltype(&g_checksum_free)> sum{g_checksum_new(G_CHECKSUM_SHA256),
                                                             g_checksum_free};
};

Sha256::Sha256() : state_(std::make_unique<State>()) {}
Sha256::~Sha256() = default;

void Sha256::add(std::string_view bytes) {
  g_checksum_update(state_->sum.get(), reinterpret_cast<const guchar*>(bytes.data()),
                    std::ssize(bytes));
}

std::string Sha256::hexadecimal() { return g_checksum_get_string(state_->sum.get()); }

}  // namespace lcdrig::lots
