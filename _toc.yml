format: jb-book
root: chapters/welcome
parts:
  - caption: I. Foundations
    numbered: 2
    chapters:
      - file: chapters/uniform-numbers
        sections:
          - file: chapters/exercises/uniform-numbers
      - file: chapters/checking-samplers
        sections:
          - file: chapters/exercises/checking-samplers
  - caption: II. One variable
    numbered: 2
    chapters:
      - file: chapters/inverse-transform
        sections:
          - file: chapters/exercises/inverse-transform
      - file: chapters/acceptance-rejection
        sections:
          - file: chapters/exercises/acceptance-rejection
      - file: chapters/transformations
        sections:
          - file: chapters/exercises/transformations
      - file: chapters/mixtures
        sections:
          - file: chapters/exercises/mixtures
  - caption: III. Vectors and matrices
    numbered: 2
    chapters:
      - file: chapters/conditional-sampling
        sections:
          - file: chapters/exercises/conditional-sampling
      - file: chapters/multivariate-normal
        sections:
          - file: chapters/exercises/multivariate-normal
      - file: chapters/wishart
        sections:
          - file: chapters/exercises/wishart
      - file: chapters/sphere
        sections:
          - file: chapters/exercises/sphere
  - caption: IV. What production libraries do
    numbered: 2
    chapters:
      - file: chapters/fast-tables
        sections:
          - file: chapters/exercises/fast-tables
      - file: chapters/sharper-envelopes
        sections:
          - file: chapters/exercises/sharper-envelopes
      - file: chapters/copulas
        sections:
          - file: chapters/exercises/copulas
      - file: chapters/directions-and-rotations
        sections:
          - file: chapters/exercises/directions-and-rotations
      - file: chapters/simulation-studies
        sections:
          - file: chapters/exercises/simulation-studies
  - caption: Appendices
    chapters:
      - file: chapters/appendix/r-numpy-scipy
      - file: chapters/appendix/which-method
      - file: chapters/appendix/notation
      - file: chapters/appendix/checker-power
      - file: chapters/appendix/speed
      - file: chapters/appendix/reference
      - file: chapters/appendix/instructors
