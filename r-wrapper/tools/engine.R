# Builds the Java engine into the package. It needs only R, Maven and a JDK.

bundle_engine <- function(package = ".", repository = find_repository(package)) {
  run_program(
    "mvn", "--batch-mode", "--quiet", "-Dmaven.test.skip=true",
    "--file", normalizePath(file.path(repository, "pom.xml")), "package"
  )
  target <- file.path(package, "inst", "java")
  dir.create(target, showWarnings = FALSE, recursive = TRUE)
  files <- file.path(repository, c("py4j-gateway/target/dosetrim.jar", "LICENSE", "NOTICE"))
  stopifnot(file.copy(files, target, overwrite = TRUE))
}

# `remotes` builds a copy of the package's folder alone, and notes there which commit it came from.
find_repository <- function(package) {
  if (file.exists(file.path(package, "..", "java-core", "pom.xml"))) {
    return(file.path(package, ".."))
  }
  origin <- as.list(read.dcf(file.path(package, "DESCRIPTION"))[1, ])
  if (!isTRUE(grepl("^[0-9a-f]+$", origin$RemoteSha))) {
    stop("The engine's sources are not here. In a clone, source scripts/dist.R.", call. = FALSE)
  }
  clone <- tempfile("dosetrim")
  run_program("git", "clone", "--quiet", "--no-checkout", "--", remote_url(origin), clone)
  run_program("git", "-C", clone, "checkout", "--quiet", origin$RemoteSha)
  clone
}

remote_url <- function(origin) {
  if (!is.null(origin$RemoteUrl)) {
    return(origin$RemoteUrl)
  }
  host <- sub("^(https://)?(api[.])?([^/]+).*", "https://\\3", origin$RemoteHost)
  paste(host, origin$RemoteUsername, origin$RemoteRepo, sep = "/")
}

run_program <- function(name, ...) {
  program <- Sys.which(name)
  if (!nzchar(program)) {
    stop(
      "`", name, "` is not on the PATH. Building dosetrim needs Maven and a JDK, 17 or later.",
      call. = FALSE
    )
  }
  if (system2(program, shQuote(c(...))) != 0) {
    stop("`", name, "` failed; see its messages above.", call. = FALSE)
  }
}
