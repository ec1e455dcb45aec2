packages:
  - packages/*
  - test
  - bench
  - examples
onlyBuiltDependencies:
  - bsdiff-node
  - esbuild
