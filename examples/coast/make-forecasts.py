#!/usr/bin/env python3
"""Writes morning.nc and midday.grib2 beside this script: two runs of a made-up model, whose cloud drifts east."""
import math
import struct
from pathlib import Path

LATS, LONS = range(23, 50), range(-126, -66)
LAST_HOUR = 26  # Hours count from 2026-05-12 00:00 UTC.

# Latitude and longitude at 10:00, half height and half width in degrees, and degrees east in an hour.
BANKS = [(44, -72, 4, 5, 0.5), (39, -87, 6, 3, 0.8), (28, -96, 3, 4, 0.6), (35, -121, 3, 3, 0.5), (48, -131, 4, 4, 0.5)]


def field(hour, haste):
    """Total cover in percent, row by row from the south-west."""
    def cover(lat, lon):
        banks = sum(math.exp(-((lat - y) / tall) ** 2 - ((lon - x - haste * speed * (hour - 10)) / wide) ** 2)
                    for y, x, tall, wide, speed in BANKS)
        haze = 0.12 + 0.1 * math.sin(0.5 * lon + 0.7 * lat - 0.3 * hour)
        return round(100 * min(1, 1.2 * banks + haze))
    return bytes(cover(lat, lon) for lat in LATS for lon in LONS)


def netcdf(hours, haste):
    """Classic NetCDF-3, by the CF conventions."""
    def whole(*numbers):
        return struct.pack(f">{len(numbers)}i", *numbers)

    def padded(data):
        return data + bytes(-len(data) % 4)

    def text(words):
        return whole(len(words)) + padded(words.encode())

    axes = {"time": (hours, "hours since 2026-05-12"), "lat": (LATS, "degrees_north"), "lon": (LONS, "degrees_east")}
    variables = [(name, [at], 4, units, whole(*values)) for at, (name, (values, units)) in enumerate(axes.items())]
    variables.append(("tcc", [0, 1, 2], 1, "%", padded(b"".join(field(hour, haste) for hour in hours))))

    def header(start):
        head = b"CDF\1" + whole(0, 10, 3) + b"".join(text(name) + whole(len(axis[0])) for name, axis in axes.items())
        head += whole(0, 0, 11, len(variables))
        for name, dimensions, kind, units, data in variables:
            head += text(name) + whole(len(dimensions), *dimensions, 12, 1) + text("units") + whole(2) + text(units)
            head += whole(kind, len(data), start)
            start += len(data)
        return head

    return header(len(header(0))) + b"".join(variable[-1] for variable in variables)


def grib(run, hour, haste):
    """One GRIB2 message of parameter 0/6/1 over the whole atmosphere, with simple packing."""
    count, micro = len(LATS) * len(LONS), 10**6
    sections = {
        1: struct.pack(">HHBBBHBBBxxBB", 255, 0, 4, 0, 1, 2026, 5, 12, run, 2, 1),
        3: struct.pack(">xI4xB15xII8xIIBIIIIB", count, 6, len(LONS), len(LATS), LATS[0] * micro,
                       (LONS[0] + 360) * micro, 48, LATS[-1] * micro, (LONS[-1] + 360) * micro, micro, micro, 64),
        4: struct.pack(">4xBBB5xBIB5xB5x", 6, 1, 2, 1, hour - run, 10, 255),
        5: struct.pack(">I10xBx", count, 8),
        6: b"\xff",
        7: field(hour, haste),
    }
    body = b"".join(struct.pack(">IB", len(content) + 5, number) + content for number, content in sections.items())
    return b"GRIB" + struct.pack(">3xBQ", 2, len(body) + 20) + body + b"7777"


here = Path(__file__).parent
(here / "morning.nc").write_bytes(netcdf(range(10, LAST_HOUR + 1), haste=1))
(here / "midday.grib2").write_bytes(b"".join(grib(15, hour, haste=1.5) for hour in range(15, LAST_HOUR + 1)))
