# Hooks for https://pre-commit.com. See "With pre-commit" in docs/command-line.md.
- id: recsep-convert
  name: convert line endings
  description: Converts line endings, by default to those that .gitattributes asks for.
  entry: cli/pre-commit-hook convert
  language: script
  args: [--gitattributes]
  types: [text]
  require_serial: true
- id: recsep-check
  name: check line endings
  description: Fails if a file would be converted, and changes nothing.
  entry: cli/pre-commit-hook convert --check
  language: script
  args: [--gitattributes]
  types: [text]
  require_serial: true
