from .method import GNS as GNS
