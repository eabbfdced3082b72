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

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: book.tex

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
    autodoc_typehints: none
    add_module_names: false
    toc_object_entries: false
    napoleon_use_rtype: false
    math_numfig: true
    math_eqref_format: "({number})"
    html_domain_indices: false
    html_theme_options:
      navbar_persistent: []
    latex_use_xindy: false
    latex_domain_indices: false
    latex_table_style: [booktabs]
    latex_elements:
      papersize: a4paper
      pointsize: 11pt
      figure_align: H
      extraclassoptions: oneside,openany
      fncychap: ""
      tableofcontents: \renewcommand{\contentsname}{Contents}\sphinxtableofcontents
      makeindex: ""
      printindex: ""
      pxunit: 0.62bp
      fvset: \fvset{fontsize=\footnotesize}
      sphinxsetup: >-
        hmargin=2.4cm, vmargin=2.5cm, TitleColor={rgb}{0,0.25,0.45},
        InnerLinkColor={rgb}{0,0.37,0.6}, OuterLinkColor={rgb}{0,0.37,0.6},
        pre_border-radius=0pt, verbatimwithframe=false, VerbatimColor={gray}{0.96}
      preamble: |
        \usepackage[font=small,labelfont=bf]{caption}
        \setmonofont{DejaVu Sans Mono}[Scale=0.86]
        \setcounter{tocdepth}{1}
        \usepackage{etoolbox}
        \AtBeginEnvironment{longtable}{\footnotesize}
        \AtBeginEnvironment{tabulary}{\small\renewcommand{\arraystretch}{1.15}}
        \newcolumntype{T}{L}
        \setlength{\tymin}{4.5em}
        \renewcommand{\sphinxtablecontinued}[1]{}
        \raggedbottom
        \emergencystretch=3em
