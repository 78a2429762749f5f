# Fails on what R CMD check found, but for the note that names the maintainer.
found <- tools::check_packages_in_dir_details(logs = commandArgs(TRUE))
allowed <- found$Status == "OK" |
  (found$Check == "CRAN incoming feasibility" & grepl("^Maintainer: [^\n]*$", found$Output))
print(found[!allowed, ])
quit(status = as.integer(!all(allowed)))
