#include "core/audio/DeviceJson.h"

#include "core/storage/files/Json.h"

namespace tessera {

std::string devicesToJson(const std::vector<DeviceInfo>& devices) {
    Json list = Json::array();
    for (const DeviceInfo& device : devices) {
        list.push_back({{"name", device.name},
                        {"inputs", device.inputChannels},
                        {"outputs", device.outputChannels},
                        {"rate", device.rateHz},
                        {"default-input", device.isDefaultInput},
                        {"default-output", device.isDefaultOutput}});
    }
    return printJson(list);
}

std::vector<DeviceInfo> devicesFromJson(const std::string& text) {
    std::vector<DeviceInfo> devices;
    for (const Json& device : Json::parse(text)) {
        devices.push_back({device.at("name").get<std::string>(), device.at("inputs").get<int>(),
                           device.at("outputs").get<int>(), device.at("rate").get<double>(),
                           device.at("default-input").get<bool>(), device.at("default-output").get<bool>()});
    }
    return devices;
}

} // namespace tessera
