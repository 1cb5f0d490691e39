import platformdirs
import pytest

from rip.files import folders


@pytest.mark.parametrize("stated", ["", "{}/elsewhere"])
def test_the_cache_is_where_platformdirs_would_put_it(stated, monkeypatch, tmp_path):
    monkeypatch.delenv("RIP_CACHE_DIR")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", stated.format(tmp_path))
    assert folders.cache("screens") == platformdirs.user_cache_path("artrip", appauthor=False) / "screens"
