#pragma once

#include "core/audio/Device.h"

// The list of devices as `tessera devices --json` prints it.
namespace tessera {

std::string devicesToJson(const std::vector<DeviceInfo>& devices);
/// Throws for any text that devicesToJson would not give.
std::vector<DeviceInfo> devicesFromJson(const std::string& text);

} // namespace tessera
