# The public names. lazy_loader, type checkers and editors all read this one list.

from . import building as building
from . import course as course
from . import limits as limits
from .analysis.fitting import fit_allometry as fit_allometry
from .analysis.fitting import fit_growth as fit_growth
from .analysis.fitting import plastochrons as plastochrons
from .analysis.lighting import light as light
from .analysis.sweeping import sweep as sweep
from .course import assignment as assignment
from .errors import LnbError as LnbError
from .exporting import export as export
from .figures.catalogue import figure as figure
from .io.mtg import read_mtg as read_mtg
from .io.saving import load as load
from .io.saving import save as save
from .io.weather import read_weather as read_weather
from .models.arabidopsis import Arabidopsis as Arabidopsis
from .models.aster import Aster as Aster
from .models.branching import Branching as Branching
from .models.cotton import Cotton as Cotton
from .models.meristem import Meristem as Meristem
from .models.phyllotaxis import Phyllotaxis as Phyllotaxis
from .models.phyllotaxis import lattice as lattice
from .models.playground import LSystem as LSystem
from .rendering.anatomy import anatomy as anatomy
from .rendering.plots import plot as plot
from .widgets.explore import explore as explore
from .widgets.phases import phase_diagram as phase_diagram

__version__: str
