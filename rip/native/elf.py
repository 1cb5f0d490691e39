"""Links an x86-64 ELF object into this process, which spares a job the 50 ms and 45 MB of loading LLVM to do it.

Kernels are compiled for the large code model, in which every reference is a 64-bit address. So linking is laying the
sections out and adding up those addresses. The layouts and numbers are from the System V ABI.
"""

import ctypes
import mmap
import struct
import sys
from typing import NamedTuple

_START = b"\x7fELF\x02\x01"  # 64 bits, little-endian
_HEADER = struct.Struct("<18xH20xQ12xH")  # the machine; where the table of sections is, and how many it has
_SECTION = struct.Struct("<4xIQ8xQQIIQ8x")
_SYMBOL = struct.Struct("<I2xHQ8x")  # where its name is; its section, and where in that
_RELOCATION = struct.Struct("<QIIq")  # where to write; its kind; the symbol; what to add
_EM_X86_64, _R_X86_64_64, _SHN_UNDEF = 62, 1, 0
_SHT_SYMTAB, _SHT_RELA, _SHT_X86_64_UNWIND = 2, 4, 0x70000001
_SHF_WRITE, _SHF_ALLOC = 1, 2


class UnsupportedObject(Exception):
    """The object code, or this system, needs a full linker."""


class Linked(NamedTuple):
    address: int
    owner: object  # the code lasts only as long as this does


class _Section(NamedTuple):
    kind: int
    flags: int
    offset: int
    size: int
    link: int  # for symbols, the section of their names
    info: int  # for relocations, the section that they change
    alignment: int

    def content(self, code: bytes) -> bytes:
        return code[self.offset : self.offset + self.size]


def link_elf(code: bytes, symbol: str) -> Linked:
    """The function named `symbol`, in memory that can be run and cannot be written."""
    if sys.platform != "linux" or not code.startswith(_START):
        raise UnsupportedObject
    machine, table, count = _HEADER.unpack_from(code)
    sections = [_Section(*each) for each in _SECTION.iter_unpack(code[table : table + count * _SECTION.size])]
    if machine != _EM_X86_64 or any(each.flags & _SHF_WRITE for each in sections):
        raise UnsupportedObject
    image, starts = _lay_out(code, sections)
    memory = mmap.mmap(-1, len(image), mmap.MAP_PRIVATE)
    base = ctypes.addressof(ctypes.c_char.from_buffer(memory))
    symbols = _symbols(code, sections, {number: base + start for number, start in starts.items()})
    for section in sections:
        if section.kind == _SHT_RELA and section.info in starts:
            for offset, kind, number, addend in _RELOCATION.iter_unpack(section.content(code)):
                address = symbols[number][1]
                if kind != _R_X86_64_64 or address is None:
                    raise UnsupportedObject
                struct.pack_into("<Q", image, starts[section.info] + offset, address + addend)
    memory.write(image)
    if ctypes.CDLL(None).mprotect(ctypes.c_void_p(base), ctypes.c_size_t(len(image)), mmap.PROT_READ | mmap.PROT_EXEC):
        raise UnsupportedObject
    return Linked(next(address for name, address in symbols if name == symbol and address), memory)


def _lay_out(code: bytes, sections: list[_Section]) -> tuple[bytearray, dict[int, int]]:
    """The sections that belong in memory, end to end, and where each starts, by its number."""
    image, starts = bytearray(), {}
    for number, section in enumerate(sections):
        if section.flags & _SHF_ALLOC and section.kind != _SHT_X86_64_UNWIND:  # no kernel raises
            image += bytes(-len(image) % max(section.alignment, 1))
            starts[number] = len(image)
            image += section.content(code)
    return image, starts


def _symbols(code: bytes, sections: list[_Section], addresses: dict[int, int]) -> list[tuple[str, int | None]]:
    """Each symbol's name, and its address if it has one. `addresses` are those of the sections."""
    table = next(each for each in sections if each.kind == _SHT_SYMTAB)
    names = sections[table.link].content(code)
    symbols = []
    for at, section, offset in _SYMBOL.iter_unpack(table.content(code)):
        name = names[at : names.index(0, at)].decode()
        if section == _SHN_UNDEF:
            symbols.append((name, _in_c_library(name) if name else None))
        else:
            symbols.append((name, addresses[section] + offset if section in addresses else None))
    return symbols


def _in_c_library(name: str) -> int | None:
    """LLVM turns some loops into calls to `memset` and its like."""
    return ctypes.cast(getattr(ctypes.CDLL(None), name, None) or 0, ctypes.c_void_p).value
