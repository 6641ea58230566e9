packages:
  - bench
  - examples
  - packages/*
  - scripts
  - test/browser
  - test/package
ignoreScripts: true
