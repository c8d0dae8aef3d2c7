# The checks of .ci/run that take seconds. They use the tools of the active environment, so that their versions are CI's.
repos:
  - repo: local
    hooks:
      - {id: ruff, name: ruff, entry: ruff check --force-exclude, language: system, types_or: [python, jupyter]}
      - {id: format, name: ruff format, entry: ruff format --force-exclude, language: system, types_or: [python, jupyter]}
      - {id: mypy, name: mypy, entry: mypy, language: system, files: ^lnb/, pass_filenames: false}
      - {id: layers, name: import-linter, entry: lint-imports, language: system, files: ^lnb/, pass_filenames: false}
      - {id: javascript, name: JavaScript, entry: npm run check, language: system, files: '\.(js|ts)$', pass_filenames: false}
