from .method import GNS as GNS
from .primitive_steps import giant_action as giant_action
from .primitive_steps import johnson_subsets as johnson_subsets
from .primitive_steps import socle_tower as socle_tower
