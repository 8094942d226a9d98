texact_library(texact_run FOLDERS . USES texact_host texact_golden texact_reports)
