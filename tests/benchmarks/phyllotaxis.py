import lnb
from tests.benchmarks.measure import Result, in_kernel, median_ms, slider_ms
from tests.models import plain_phyllotaxis

LEAKS = """
import gc, ipywidgets, numpy as np, psutil
def drag(count):
    for level in np.geomspace(5, 300, count):
        explorer.controls["leaf_level"].slider.value = level
    gc.collect()
    return len(ipywidgets.widgets.widget._instances), psutil.Process().memory_info().rss / 2**20
before, after = drag(20), drag(501)
print(after[0] - before[0], after[1] - before[1])
"""


def results():
    def run(_):
        model = lnb.Phyllotaxis()
        return model.leaves, model.field

    parameters = lnb.Phyllotaxis().parameters
    ours, plain = median_ms(run, range(41)), median_ms(lambda _: plain_phyllotaxis.run(parameters))
    yield Result("Fig. 5: a new model, its leaves and its field", ours, "ms")
    yield Result("The same as a plain NumPy loop", plain, "ms")
    yield Result("Speed-up", plain / ours, "×", at_least=8)
    flooded = slider_ms("lnb.Phyllotaxis()", "threshold", "np.geomspace(4.6, 6, 10)")
    yield Result("Slider T from Fig. 5, with the field flooded", flooded, "ms", at_most=50)
    widgets, growth = in_kernel(
        None, "import lnb\nexplorer = lnb.explore(lnb.Phyllotaxis())", LEAKS
    )
    yield Result("Widgets added by 500 changes", widgets, "", at_most=0)
    yield Result("Memory added by 500 changes", growth, "MB", at_most=20)
    heads = median_ms(lambda seed: lnb.Meristem(seed=seed).pattern, range(100, 120))
    yield Result("A new meristem, from one leaf to its last pattern", heads, "ms", at_most=100)
