texact_library(texact_reports FOLDERS reports/gating reports/results reports/text reports/comparison reports/reproducer
    USES texact_conformance PkgConfig::zlib PkgConfig::libzip ${TEXACT_REGEX})
file(GLOB page CONFIGURE_DEPENDS page/*.html page/*.css page/*.js reproducer/*.inc)
texact_embed(texact_reports tx_report_files ${page})

texact_tests(reports texact_reports texact_test_support)
