title: Generating Random Variates
author: The Generating Random Variates contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, build, docs, lib, tests, tools, benchmarks]

# The book's address on GitHub. Setting it adds the Colab, Binder and report buttons.
repository:
  url: ""

# tools/site runs the notebooks, in parallel, and hands Sphinx the results.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

html:
  home_page_in_navbar: true
  extra_footer: Text under CC BY 4.0, code under the MIT licence.

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx_proof
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  local_extensions:
    tools.site: .
  config:
    myst_heading_anchors: 3
    nb_merge_streams: true
    nb_render_markdown_format: myst
    math_numfig: true
    math_eqref_format: "({number})"
    html_theme_options:
      navbar_persistent: []
