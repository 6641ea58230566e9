packages:
  - bench
  - examples
  - packages/*
  - scripts
ignoreScripts: true
