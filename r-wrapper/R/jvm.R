# Starting the JVM inside R, and knowing when it cannot be used.

jvm <- new.env(parent = emptyenv())
oldest_java <- 17

.onLoad <- function(libname, pkgname) {
  jvm$loaded_in <- Sys.getpid()
}

# The version and modules of the Java that rJava will load, as far as its files tell.
find_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  if (!nzchar(home)) {
    program <- Sys.which("java")
    home <- if (nzchar(program)) dirname(dirname(normalizePath(program))) else ""
  }
  release <- file.path(home, "release")
  lines <- if (nzchar(home) && file.exists(release)) readLines(release, warn = FALSE)
  version <- gsub('JAVA_VERSION=|"', "", grep("^JAVA_VERSION=", lines, value = TRUE))
  list(
    home = home,
    version = if (length(version) == 1) version,
    vector = any(grepl("jdk.incubator.vector", lines, fixed = TRUE))
  )
}

refuse_java <- function(found) {
  bridge_error(
    "dosetrim needs Java ", oldest_java, " or later, but found ", found, ". Install one ",
    "(on Debian or Ubuntu: apt install default-jre-headless), run `R CMD javareconf`, ",
    "and restart R."
  )
}

# Up to Java 8 the version began with "1.", which is too old either way.
check_java_version <- function(version, home) {
  if (!is.null(version) && as.integer(sub("\\D.*", "", version)) < oldest_java) {
    refuse_java(paste0("Java ", version, " at ", home))
  }
}

is_forked <- function() {
  Sys.getpid() != jvm$loaded_in ||
    (.Platform$OS.type == "unix" && utils::getFromNamespace("isChild", "parallel")())
}

ensure_jvm <- function() {
  if (identical(jvm$ready_in, Sys.getpid())) {
    return(invisible())
  }
  running <- isNamespaceLoaded("rJava") && rJava::.jniInitialized
  # A fork copies the JVM's memory but not its threads, so any call would hang.
  if (running && is_forked()) {
    bridge_error(
      "This R process was forked from one that had started Java, and cannot use it. ",
      "Use parallel::makeCluster() in place of mclapply(), or the `workers` of cross_fit()."
    )
  }
  if (!running) {
    start_jvm()
  }
  property <- function(name) rJava::.jcall("java/lang/System", "S", "getProperty", name)
  check_java_version(property("java.version"), property("java.home"))
  rJava::.jaddClassPath(system.file("java", "dosetrim.jar", package = "dosetrim", mustWork = TRUE))
  jvm$ready_in <- Sys.getpid()
}

# Vector code is very slow until it is compiled. So it is compiled once, before the rest, and while
# its callers wait. Python's _jvm.py has the same options.
vector_options <- function() {
  for_kernels <- function(command, ...) {
    kernels <- "org.dosetrim.internal.vector.Vector*::*"
    paste(paste0("-XX:CompileCommand=", command), kernels, ..., sep = ",")
  }
  c(
    "--add-modules=jdk.incubator.vector",
    "-XX:CICompilerCount=3",
    "-XX:CompileCommand=quiet",
    for_kernels("dontinline"),
    for_kernels("CompileThresholdScaling", "0.05"),
    for_kernels("BackgroundCompilation", "false")
  )
}

start_jvm <- function() {
  java <- find_java()
  check_java_version(java$version, java$home)
  tryCatch(loadNamespace("rJava"), error = function(error) {
    where <- if (nzchar(java$home)) paste0(" at ", java$home)
    refuse_java(paste0("none that rJava can load", where, " (", conditionMessage(error), ")"))
  })
  # An option that the JVM does not know would hang R, and -Xrs leaves Ctrl-C to R.
  parameters <- c(
    "-XX:+IgnoreUnrecognizedVMOptions", "-Xrs", "-XX:-UsePerfData",
    if (java$vector) vector_options(),
    getOption("java.parameters")
  )
  tryCatch(rJava::.jinit(parameters = parameters), error = function(error) {
    bridge_error("Java could not be started: ", conditionMessage(error))
  })
}
