from tests.support import nearly


def assert_same_gears(now, then, by_a_corrected_rating):
    """A file that chooses by a rating that was corrected may get other gears, but keeps its variants."""
    if by_a_corrected_rating:
        now, then = (
            {name: [row["name"] for row in rows] for name, rows in own["gears"].items()} for own in (now, then)
        )
        assert now == then
        return
    assert now["gears"] == {series: [nearly(row, abs=1e-9) for row in rows] for series, rows in then["gears"].items()}
