"""Attaches a recording in a process of its own, which keeps its work off the interface's GIL and returns its memory.

The job goes in, and news comes out, as pickles. The process ends when its standard input closes.
"""

import os
import pickle
import sys
import threading
from contextlib import closing, suppress

from aavartham.audio.devices.driver.parent import end_with_parent
from aavartham.audio.devices.helper import Helper
from aavartham.model.errors import AavarthamError, explained
from aavartham.recordings.attach import Attached, Job, attach


class AttachWorker:
    def __init__(self, job: Job) -> None:
        self.job, self.share = job, 0.0
        self.outcome: Attached | AavarthamError | None = None
        try:
            self._helper = Helper(__name__)
        except OSError as error:
            raise AavarthamError(f"Lining up cannot be started: {error.strerror}") from None
        threading.Thread(target=self._listen, name="attaching", daemon=True).start()

    def cancel(self) -> None:
        self._helper.kill()

    def _listen(self) -> None:
        with closing(self._helper) as helper:
            try:
                pickle.dump(self.job, helper.input)
                helper.input.flush()
                while isinstance(news := pickle.load(helper.output), float):
                    self.share = news
                self.outcome = news
            except (OSError, EOFError):
                self.outcome = AavarthamError(f"Lining up stopped: {helper.why_it_ended()}")
            except Exception as error:  # or the app would wait for an outcome for ever
                self.outcome = explained(error)


def _work() -> None:
    job = pickle.load(sys.stdin.buffer)
    end_with_parent()
    with suppress(OSError, AttributeError):  # Windows has no niceness
        os.nice(10)

    def tell(news: object) -> None:
        pickle.dump(news, sys.stdout.buffer)
        sys.stdout.flush()

    try:
        tell(attach(job, lambda share: tell(float(share))))
    except Exception as error:
        tell(explained(error))


if __name__ == "__main__":
    _work()
