pkg_check_modules(UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0)

# The virtual bench as USB devices, under the real libusb. It is never installed.
file(GLOB sources CONFIGURE_DEPENDS emulator/*.cpp)
add_executable(usb-emulator ${sources})
lcdrig_unite_folders(usb-emulator)
target_link_libraries(usb-emulator PRIVATE lcdrig_drivers PkgConfig::UMOCKDEV
                                           nlohmann_json::nlohmann_json)
set_target_properties(usb-emulator PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
