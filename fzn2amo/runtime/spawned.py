"""Where a process that is not a copy of its supervisor begins. Its first message is its job."""

import gc
import pickle
import sys

from fzn2amo import system
from fzn2amo.runtime.channel import Inbox
from fzn2amo.runtime.process import serve


def main() -> None:
    gc.disable()
    incoming, outgoing = system.join_parent(sys.argv)
    inbox = Inbox(incoming)
    while inbox.is_open:
        if messages := inbox.receive():
            (_, job), *others = messages
            serve(pickle.loads(job), incoming, outgoing, others, inbox.pending)


if __name__ == "__main__":
    main()
