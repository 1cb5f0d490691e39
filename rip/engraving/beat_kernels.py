"""Work along an engraving's lines. `rip.native` compiles and loads it; do not import this module."""

from numba import float64, int64

from rip.engraving.grid import CYCLE
from rip.native.build import F32, F64, I32, U16, helper, kernel
from rip.native.vectors import square_root

_SHORTEST, _LONGEST = 1.4, 5.5  # of a beat, in nodes
_SOLID = 65535


@helper
def wrapped(phase: float) -> float:
    """To within half a cycle of 0."""
    return float((int64(phase) + CYCLE // 2 & CYCLE - 1) - CYCLE // 2)


@helper
def add_bound(bounds: F64, count: int, arc: float) -> int:
    """Ends a beat at `arc`, or several if one would be too long. Returns the new count."""
    last = bounds[count - 1]
    parts = int64((arc - last) / _LONGEST) + 1
    for part in range(parts):
        bounds[count + part] = last + (arc - last) * (part + 1) / parts
    return int(count + parts)


@kernel
def find_beats(
    bounds: F64, starts: I32, arcs: F64, points: F32, edges: I32, line_starts: I32, lines: int,
    phases: U16, steps: I32, rows: int, columns: int,
) -> int:  # fmt: skip
    """`arcs` gets how far along its line each point is, and `bounds` likewise for each beat's ends.

    A line has one more bound than it has beats. `phases` and `steps` are the other family's. Returns the beats.
    """
    count = 0
    for line in range(lines):
        first, last = line_starts[line], line_starts[line + 1] - 1
        starts[line], bounds[count], arcs[first] = count - line, 0.0, 0.0
        count += 1
        before, wave_before = 0.0, 0j
        for i in range(first, last + 1):
            node, axis = edges[i] >> 1, edges[i] & 1
            wave = complex(steps[node], steps[rows * columns + node])
            along = points[2 * i + 1] - node // columns if axis else points[2 * i] - node % columns
            phase = phases[node] + along * (wave.imag if axis else wave.real)
            if i > first:
                if (wave * wave_before.conjugate()).real < 0:
                    phase, wave = -phase, -wave
                step = complex(points[2 * i] - points[2 * i - 2], points[2 * i + 1] - points[2 * i - 1])
                length = square_root(float64(step.real**2 + step.imag**2))
                arcs[i] = arcs[i - 1] + length
                rise = (step * wave.conjugate()).real
                rise += wrapped(int64(phase) - before - rise)
                if (int64(before) + int64(rise)) >> 16:
                    arc = arcs[i - 1] + length * min(((CYCLE if rise > 0 else 0) - before) / rise, 1.0)
                    if arc - bounds[count - 1] >= _SHORTEST:
                        count = add_bound(bounds, count, arc)
            before, wave_before = float(int64(phase) & CYCLE - 1), wave
        if arcs[last] - bounds[count - 1] < _SHORTEST and count - 1 - line > starts[line]:
            count -= 1
        count = add_bound(bounds, count, arcs[last])
    starts[lines] = count - lines
    return count - lines


@kernel
def sample(
    sampled: F32, lengths: F32, beats: int, samples: int, bounds: F64, starts: I32, arcs: F64, line_starts: I32,
    lines: int, tracks: F32, track_count: int, points: int,
) -> int:  # fmt: skip
    """A track has a value for each point of the lines. `sampled` gets a plane for each track."""
    plane = beats * samples
    for line in range(lines):
        i = int64(line_starts[line])
        for beat in range(starts[line], starts[line + 1]):
            lengths[beat] = length = bounds[beat + line + 1] - bounds[beat + line]
            for own in range(samples):
                arc, at = bounds[beat + line] + (own + 0.5) * (length / samples), beat * samples + own
                while i < line_starts[line + 1] - 2 and arcs[i + 1] < arc:
                    i += 1
                share = (arc - arcs[i]) / (arcs[i + 1] - arcs[i] + 1e-12)
                for track in range(track_count):
                    j = track * points + i
                    sampled[track * plane + at] = tracks[j] + share * (tracks[j + 1] - tracks[j])
    return 0


@kernel
def smooth(smoothed: F32, values: F32, starts: I32, lines: int, reach: int) -> int:
    """The mean of `reach` values each way, or of as many as there are before the nearer end of the line."""
    for line in range(lines):
        low = high = int64(starts[line])
        total = 0.0
        for i in range(starts[line], starts[line + 1]):
            own = min(reach, i - starts[line], starts[line + 1] - 1 - i)
            while high <= i + own:
                total += values[high]
                high += 1
            while low < i - own:
                total -= values[low]
                low += 1
            smoothed[i] = total / (high - low)
    return 0


@kernel
def find_rights(rights: F32, places: F32, starts: I32, lines: int) -> int:
    for line in range(lines):
        for i in range(starts[line], starts[line + 1]):
            before, after = max(i - 1, starts[line]), min(i + 1, starts[line + 1] - 1)
            x, y = places[2 * after] - places[2 * before] + 1e-9, places[2 * after + 1] - places[2 * before + 1] + 0.0
            scale = 1 / square_root(x * x + y * y)
            rights[2 * i], rights[2 * i + 1] = -y * scale, x * scale
    return 0


@kernel
def look_up(found: F32, places: F32, count: int, tones: U16, rows: int, columns: int, placing: F64) -> int:
    """Bilinear. Beyond its edges, the picture goes on as it is at them."""
    for i in range(count):
        x = min(max(placing[0] + places[2 * i] * placing[2], 0.0), columns - 1.0)
        y = min(max(placing[1] + places[2 * i + 1] * placing[3], 0.0), rows - 1.0)
        left, top = int64(x), int64(y)
        at, right, below = top * columns + left, int64(left < columns - 1), columns * (top < rows - 1)
        upper = tones[at] + (x - left) * (float(tones[at + right]) - tones[at])
        lower = tones[at + below] + (x - left) * (float(tones[at + below + right]) - tones[at + below])
        found[i] = (upper + (y - top) * (lower - upper)) / _SOLID
    return 0
