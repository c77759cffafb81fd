"""The queue of messages for one process."""

from fzn2amo.runtime.channel import Outbox


def test_a_message_that_follows_a_long_one_is_not_left_waiting():
    outbox = Outbox()
    outbox.post("news", bytes(500_000))
    assert outbox.take() == bytes(500_000)
    outbox.post("stop", b"stop")
    assert [outbox.take(), outbox.take()] == [b"stop", b""]
