appId: dev.pipescope.app
productName: Pipescope
directories:
  output: .cache/installers
files:
  - out/{main,preload,renderer}/**
  - resources/**
  # Electron is the runtime here, so the Node that the command line brings is not needed.
  - '!node_modules/node/**'
# Worker threads, the SQLite binding and the kernel catalogue all need real files.
asar: false
# The SQLite binding is Node-API, so Node and Electron share one build.
npmRebuild: false
publish: null
fileAssociations:
  - ext: pipescope
    name: Pipescope bundle
    mimeType: application/x-pipescope
    role: Viewer
linux:
  target: [AppImage, tar.gz]
  category: Development
  mimeTypes: [application/json, application/gzip, application/zip, text/csv, inode/directory]
mac:
  target: dmg
  category: public.app-category.developer-tools
  extendInfo:
    CFBundleDocumentTypes:
      - CFBundleTypeName: Profiler capture
        CFBundleTypeRole: Viewer
        LSHandlerRank: Alternate
        LSItemContentTypes: [public.folder, public.json, public.comma-separated-values-text, public.archive]
win:
  target: nsis
nsis:
  oneClick: false
  perMachine: true
