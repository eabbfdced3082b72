#!/usr/bin/env bash
# Replace the branch "notebooks" of the remote "origin" with the built site's exported notebooks,
# the library's wheel, and what Binder needs to install it. The checkout is left as it is.
set -euo pipefail

folder=$(mktemp -d)
trap 'rm -rf "$folder" "$folder.index"' EXIT
cp _build/html/downloads/*.ipynb _build/html/downloads/*.whl "$folder"
echo python-3.12 >"$folder/runtime.txt"
(cd "$folder" && printf '%s\n' ./*.whl ipywidgets >requirements.txt)

export GIT_INDEX_FILE="$folder.index"
git --work-tree="$folder" add --all
commit=$(git -c user.name="Publish workflow" -c user.email= \
  commit-tree "$(git write-tree)" -m "Publish the exported notebooks")
git push --force origin "$commit:refs/heads/notebooks"
