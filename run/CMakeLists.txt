texact_library(texact_run FOLDERS run SUBFOLDERS run/devices run/scheduling run/folder run/recordings
    USES texact_host texact_golden texact_reports)
