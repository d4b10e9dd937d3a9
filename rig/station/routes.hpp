#pragma once

#include "rig/station/http.hpp"
#include "rig/station/station.hpp"

namespace lcdrig::station {

/// Answers one request; docs/station.md lists the routes. Throws an Error for bad input.
HttpReply route(Station& station, const std::string& token, const HttpRequest& request);

}  // namespace lcdrig::station
