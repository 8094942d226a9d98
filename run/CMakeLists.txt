texact_library(texact_run FOLDERS run USES texact_host texact_golden texact_reports)
