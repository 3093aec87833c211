exports_files(["compile.cjs"])
