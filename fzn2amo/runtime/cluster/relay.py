"""What a rank other than 0 does: it stands between its solving process and the supervisor."""

from fzn2amo import system
from fzn2amo.runtime.channel import pack
from fzn2amo.runtime.cluster.world import POLL_SECONDS, World
from fzn2amo.runtime.crew import Crew
from fzn2amo.runtime.process import Job


def relay(job: Job, world: World) -> None:
    """Returns when the supervisor leaves."""
    supervisor = world.peers[0]
    upward = supervisor.outbox
    crew = Crew(job._replace(is_remote=True), world.may_fork)
    system.catch_stops(lambda: upward.add(pack("interrupted")))
    try:
        if world.rank < job.options.workers:
            crew.add(crew.job.of_rank(world.rank))
        while not supervisor.has_left:
            for _, message in crew.listen(0 if world.is_busy else POLL_SECONDS):
                if message[0] == "clauses":
                    if not upward.offer(pack(*message)):
                        upward.add(pack("skipped", message[2]))
                elif message[0] != "ended" or not crew.members:  # else it has been replaced
                    upward.add(pack(*message))
            for _, message in world.exchange():
                if message[0] != "clauses":
                    crew.post(message[0], pack(*message))
                elif crew.offer(pack(*message)):
                    upward.add(pack("skipped", message[2]))
    finally:
        crew.kill()
        crew.bury()
