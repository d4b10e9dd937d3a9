#pragma once

#include <libsigrok/libsigrok.h>

#include <memory>
#include <vector>

/// The parts of GLib that libsigrok's interface is made of.
namespace lcdrig::sigrok {

using Variant = std::unique_ptr<GVariant, decltype(&g_variant_unref)>;

inline Variant owned(GVariant* value) {
  return {value == nullptr ? nullptr : g_variant_take_ref(value), g_variant_unref};
}

template <class Item>
std::vector<Item*> items(const GSList* list) {
  std::vector<Item*> all;
  for (; list != nullptr; list = list->next) all.push_back(static_cast<Item*>(list->data));
  return all;
}

}  // namespace lcdrig::sigrok
