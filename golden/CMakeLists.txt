texact_library(texact_golden FOLDERS . USES texact_conformance)

texact_tests(golden texact_golden)
