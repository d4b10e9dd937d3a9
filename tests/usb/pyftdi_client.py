"""Drives the emulated module with pyftdi, from the HD44780 datasheet and none of lcdrig's code.

    pyftdi_client.py URL text            writes "pyftdi", reads it back and prints it
    pyftdi_client.py URL capture FOLDER  writes it while sigrok-cli records to FOLDER/samples
    pyftdi_client.py URL flood           asks for more replies than the FIFOs hold, and reads none
"""

import subprocess
import sys
import time
from pathlib import Path

from pyftdi.ftdi import Ftdi, FtdiError

E, RS, RW, TO_MODULE, DISABLED, POWER = 0x02, 0x08, 0x10, 0x20, 0x40, 0x80
OUTPUTS = 0xFA


def control(levels):
    return bytes([Ftdi.SET_BITS_LOW, levels, OUTPUTS]) * 4


def wait(microseconds):
    count = microseconds // 8  # TCK runs at 1 MHz.
    return bytes([Ftdi.CLK_BYTES_NO_DATA, count & 0xFF, count >> 8])


def write(rs, value, microseconds=100):
    idle = POWER | TO_MODULE | rs
    data = bytes([Ftdi.SET_BITS_HIGH, value, 0xFF])
    return control(idle) + data + control(idle | E) + control(idle) + wait(microseconds)


def read_data():
    idle = POWER | RS | RW
    release = control(POWER | DISABLED) + bytes([Ftdi.SET_BITS_HIGH, 0, 0])
    sample = bytes([Ftdi.GET_BITS_HIGH])
    return release + control(idle) + control(idle | E) + sample + control(idle) + wait(100)


def write_text():
    commands = control(POWER | DISABLED) + wait(60_000)
    for code in (0x30, 0x30, 0x30, 0x38, 0x0C, 0x01, 0x06):
        commands += write(0, code, 5000)
    return commands + b"".join(write(RS, code) for code in b"pyftdi")


def exchange(bridge, commands, count):
    bridge.write_data(commands + bytes([Ftdi.GET_BITS_LOW, Ftdi.SEND_IMMEDIATE]))
    replies = b""
    while len(replies) <= count:
        replies += bridge.read_data(count + 1 - len(replies))
    return replies[:-1]


def main(url, task, folder=None):
    bridge = Ftdi()
    bridge.open_mpsse_from_url(url, direction=OUTPUTS, initial=DISABLED, frequency=1e6)
    if task == "text":
        print(exchange(bridge, write_text() + write(0, 0x80) + read_data() * 6, 6).decode())
    elif task == "capture":
        recorder = subprocess.Popen(
            ["sigrok-cli", "-d", "fx2lafw", "-c", "samplerate=4M", "--samples", "600000",
             "-O", "binary", "-o", f"{folder}/samples"])
        while not Path(folder, "sampling").exists() and recorder.poll() is None:
            time.sleep(0.01)
        exchange(bridge, write_text(), 0)
        sys.exit(recorder.wait())
    else:
        bridge._usb_write_timeout = 200
        try:
            bridge.write_data(bytes([Ftdi.GET_BITS_LOW]) * 10_000)
        except FtdiError:
            print("deadlock")


main(*sys.argv[1:])
