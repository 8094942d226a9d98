# The whole program becomes the page's engine. Asyncify lets it wait for the browser in the middle of a call.
set(libraries "${PROJECT_SOURCE_DIR}/util/os/web/host.js" "${PROJECT_SOURCE_DIR}/drivers/gl/platforms/webgl.js")
target_link_libraries(texact PRIVATE adapter_webgl)
set_target_properties(texact PROPERTIES LINK_DEPENDS "${libraries}")
list(TRANSFORM libraries PREPEND --js-library=)
# A phone has two instances at once, and the run's files. Together they must stay under 512 MB.
target_link_options(texact PRIVATE ${libraries} -O2
    -sMODULARIZE=1 -sEXPORT_NAME=createEngine -sENVIRONMENT=web,worker -sINVOKE_RUN=0 -sDYNAMIC_EXECUTION=0
    -sEXPORTED_FUNCTIONS=_main,_tx_archive_pack,_malloc -sEXPORTED_RUNTIME_METHODS=FS,ccall,allocateUTF8
    -sASYNCIFY=1 -sASYNCIFY_IMPORTS=tx_host_wait,webgl_create -sASYNCIFY_STACK_SIZE=262144
    -sTOTAL_STACK=4MB -sINITIAL_MEMORY=16MB -sALLOW_MEMORY_GROWTH=1 -sMAXIMUM_MEMORY=192MB
    -sMIN_WEBGL_VERSION=2 -sMAX_WEBGL_VERSION=2)
