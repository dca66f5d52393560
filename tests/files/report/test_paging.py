import pytest

from shepherd_gui.files.report.paging import NEVER, Piece, paged


def piece(height, **settings):
    return Piece(height, lambda top, height: None, **settings)


def heights(pieces, room=100):
    return [[placed.height for placed in page] for page in paged(pieces, room)]


def test_a_heading_goes_to_the_page_of_its_figure():
    heading = piece(10, end_cost=NEVER, start_cost=0)
    assert heights([piece(70), heading, piece(50)]) == [[70], [10, 50]]


def test_a_figure_takes_the_room_that_is_left_up_to_its_limit():
    figure = piece(40, stretch=30)
    assert heights([piece(50), figure, piece(90)]) == [[50, 50], [90]]
    assert heights([piece(10), figure, piece(90)]) == [[10, 70], [90]]


def test_a_long_table_repeats_its_head_and_stays_on_the_paper():
    head = piece(7, end_cost=NEVER)
    rows = [piece(5, head=head, above=1) for _ in range(50)]
    pages = paged([head, *rows], 100)
    assert len(pages) == 4
    assert all(page[0].piece is head and page[0].top == 0 for page in pages)
    assert [placed.piece for page in pages for placed in page[1:]] == rows
    assert max(page[-1].top + page[-1].height for page in pages) <= 100


@pytest.mark.parametrize(("height", "count"), [(30, 2), (150, 5)])
def test_what_cannot_be_kept_together_is_still_printed(height, count):
    pages = heights([piece(height, end_cost=NEVER)] * 5)
    assert (len(pages), sum(map(len, pages))) == (count, 5)
