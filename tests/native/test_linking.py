import ctypes
import platform
import sys

import llvmlite.binding as llvm
import numpy as np
import pytest

from rip import native
from rip.native import elf, linking, processor

on_linux_x86 = pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="elsewhere LLVM does the linking"
)

# Clears an array with the C library's help, and returns a number from a table that it finds through another.
SOURCE = """
@primes = internal constant [4 x i64] [i64 2, i64 3, i64 5, i64 7], align 64
@tables = constant [2 x ptr] [ptr @primes, ptr getelementptr (i64, ptr @primes, i64 2)]
declare ptr @memset(ptr, i32, i64)
define i64 @look_up(ptr %array, i64 %length, i64 %which) {
  call ptr @memset(ptr %array, i32 0, i64 %length)
  %entry = getelementptr ptr, ptr @tables, i64 %which
  %table = load ptr, ptr %entry
  %prime = load i64, ptr %table
  ret i64 %prime
}
"""
COUNTER = """
@calls = global i64 40
define i64 @count() nounwind {
  %before = atomicrmw add ptr @calls, i64 1 monotonic
  ret i64 %before
}
"""


def compiled(source):
    return processor.target_machine().emit_object(llvm.parse_assembly(source))


def check_look_up():
    package = b'{"look_up": ["look_up", ["uint8", null, null]]}\n' + compiled(SOURCE)
    look_up, array = linking.link(package, "look_up"), np.ones(5, np.uint8)
    assert [look_up(array, 3, which) for which in (0, 1)] == [2, 5]
    assert array.tolist() == [0, 0, 0, 1, 1]


@on_linux_x86
def test_tables_and_the_c_library_are_linked_without_llvm(monkeypatch):
    monkeypatch.delattr(linking, "_link_with_llvm")
    check_look_up()


def test_llvm_links_on_other_systems(monkeypatch):
    monkeypatch.setattr(elf, "_START", b"another format")
    check_look_up()


def test_llvm_links_an_object_that_has_variables():
    with pytest.raises(elf.UnsupportedObject):
        elf.link_elf(compiled(COUNTER), "count")
    count = linking.link(b'{"count": ["count", []]}\n' + compiled(COUNTER), "count")
    assert [count(), count()] == [40, 41]


def test_an_unknown_function_is_not_linked_to_nothing():
    with pytest.raises(elf.UnsupportedObject):
        elf.link_elf(compiled(SOURCE.replace("memset", "no_such_function")), "look_up")


def test_a_chosen_processor_is_not_taken_for_this_one(monkeypatch):
    identities = set()
    for name, features in [("", ""), ("generic", ""), ("haswell", ""), ("haswell", "-avx2")]:
        monkeypatch.setenv("NUMBA_CPU_NAME", name)
        monkeypatch.setenv("NUMBA_CPU_FEATURES", features)
        identities.add(processor.identity.__wrapped__())
    assert len(identities) == 4


@pytest.mark.parametrize("words", [np.ones(4, np.int64), np.ones(8, np.uint64)[::2], [1, 1, 1, 1]])
def test_a_kernel_refuses_an_array_of_another_type_or_layout(words):
    count_ink = native.kernels("raster.kernels").count_ink
    assert count_ink(np.ones(4, np.uint64), 4) == 4
    with pytest.raises(ctypes.ArgumentError, match="argument 1 of count_ink"):
        count_ink(words, 4)
