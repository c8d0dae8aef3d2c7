"""Runs inside a kernel: drag each slider from end to end, and time and weigh what is sent."""

import statistics
import time

import numpy as np
from IPython import get_ipython

from tests.widgets.driving import sliders, stops


def measure(explorer):
    session, sent = get_ipython().kernel.session, []
    send = session.send

    def weighing(*arguments, buffers=None, **options):
        message = send(*arguments, buffers=buffers, **options)
        sent.append((message, sum(memoryview(part).nbytes for part in buffers or ())))
        return message

    def cost(action, *arguments):
        sent.clear()
        start = time.perf_counter()
        action(*arguments)
        taken = 1000 * (time.perf_counter() - start)
        assert "itself failed" not in explorer.message.value
        weight = sum(size + sum(map(len, session.serialize(message))) for message, size in sent)
        return taken, weight / 1000

    session.send = weighing
    medians, weights, finishes = {}, [], []
    for name in sliders(explorer):
        explorer.toolbar.reset.click()
        slider = sliders(explorer)[name]
        costs = np.array([cost(setattr, slider, "value", value) for value in stops(slider, 30)])
        medians[name] = float(np.median(costs[:, 0]))
        weights.append(costs[:, 1].max())
        slider.value = stops(slider, 30)[len(costs) // 2]
        finishes.append(cost(explorer.finish)[0])
    for _ in range(2):  # An array is sent only if it differs from the one that it replaces.
        explorer.model.time //= 2
    full = cost(explorer.toolbar.reset.click)[1]
    session.send = send
    return {
        "sliders": medians,
        "finish": statistics.median(finishes),
        "sketch": max(weights),
        "full": full,
    }
