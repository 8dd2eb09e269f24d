# Adds the public corpus to compose.yaml. PYISO_CORPUS must be an absolute path.
x-corpus: &corpus
  environment:
    PYISO_CORPUS: /corpus
  volumes:
    - ${PYISO_CORPUS:?set PYISO_CORPUS to the folder of the corpus}:/corpus:ro

services:
  worker: *corpus
  experiment: *corpus
