# Starting the JVM inside R, and knowing when it cannot be used.

jvm <- new.env(parent = emptyenv())
oldest_java <- 17
facade_class <- "org/dosetrim/internal/facade/Facade"

.onLoad <- function(libname, pkgname) {
  jvm$loaded_in <- Sys.getpid()
}

# The library is in lib/server or bin/server, and up to Java 8 in jre/lib/amd64/server.
java_home <- function(library) {
  folder <- dirname(dirname(library))
  if (!basename(folder) %in% c("lib", "bin")) folder <- dirname(folder)
  home <- dirname(folder)
  if (basename(home) == "jre" && !file.exists(file.path(home, "release"))) dirname(home) else home
}

# The home and version of the Java that rJava has loaded, as far as its files tell. Loading it
# starts nothing.
find_java <- function() {
  library <- if (isNamespaceLoaded("rJava")) loaded_jvm() else NA
  home <- if (is.na(library)) "" else java_home(library)
  release <- file.path(home, "release")
  lines <- if (nzchar(home) && file.exists(release)) readLines(release, warn = FALSE)
  version <- gsub('JAVA_VERSION=|"', "", grep("^JAVA_VERSION=", lines, value = TRUE))
  list(home = home, version = if (length(version) == 1) version)
}

refuse_java <- function(found) {
  bridge_error(
    "dosetrim needs Java ", oldest_java, " or later, but found ", found, ". ", java_advice()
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
  add_engine(loadable_jar())
  jvm$ready_in <- Sys.getpid()
}

# Java cannot open a path with letters that the locale lacks, so it gets a copy at a plainer one.
loadable_jar <- function() {
  jar <- system.file("java", "dosetrim.jar", package = "dosetrim", mustWork = TRUE)
  is_ascii <- function(path) all(charToRaw(path) < 128)
  copy <- tempfile("dosetrim", fileext = ".jar")
  if (!is_ascii(jar) && is_ascii(copy) && file.copy(jar, copy)) copy else jar
}

add_engine <- function(jar) {
  rJava::.jaddClassPath(jar)
  tryCatch(rJava::.jfindClass(facade_class), error = function(error) {
    bridge_error(
      "Java cannot load the engine from ", jar, ". If that path has letters that the locale ",
      "lacks, start R in a UTF-8 locale, or set TMPDIR to a folder whose path has only English ",
      "letters. Otherwise install dosetrim again."
    )
  })
}

# Vector code is very slow until it is compiled. So it is compiled once, before the rest, and while
# its callers wait. Python's _jvm.py gives the compiler the same options.
vector_options <- function() {
  for_kernels <- function(command, ...) {
    kernels <- "org.dosetrim.internal.vector.Vector*::*"
    paste(paste0("-XX:CompileCommand=", command), kernels, ..., sep = ",")
  }
  c(
    # This lets the engine load the Vector API itself. --add-modules would print a notice.
    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
    "-XX:CompileCommand=quiet",
    for_kernels("dontinline"),
    for_kernels("CompileThresholdScaling", "0.05"),
    for_kernels("BackgroundCompilation", "false"),
    # The optimising compiler competes with the first analyses for the cores. So it unrolls no
    # recursion, and waits eight times as long as usual to be sure that a method is hot.
    "-XX:MaxRecursiveInlineLevel=0", "-XX:Tier4InvocationThreshold=40000",
    "-XX:Tier4MinInvocationThreshold=4800", "-XX:Tier4CompileThreshold=120000",
    "-XX:Tier4BackEdgeThreshold=800000"
  )
}

# CRAN's checks allow two cores.
core_options <- function(limit = Sys.getenv("_R_CHECK_LIMIT_CORES_")) {
  if (tolower(limit) %in% c("", "false")) "-XX:CICompilerCount=3" else "-XX:ActiveProcessorCount=2"
}

start_jvm <- function() {
  if (!isNamespaceLoaded("rJava") && !is.null(home <- overlooked_java_home())) {
    options(java.home = home)
  }
  tryCatch(loadNamespace("rJava"), error = function(error) {
    refuse_java(paste0("none that rJava can load (", conditionMessage(error), ")"))
  })
  java <- find_java()
  check_java_version(java$version, java$home)
  parameters <- c(
    # An option that the JVM does not know would hang R, and -Xrs leaves Ctrl-C to R.
    "-XX:+IgnoreUnrecognizedVMOptions", "-Xrs", "-XX:-UsePerfData",
    # From Java 23, the reader of Zstandard files needs this.
    "--sun-misc-unsafe-memory-access=allow",
    vector_options(), core_options(), getOption("java.parameters")
  )
  tryCatch(rJava::.jinit(parameters = parameters), error = function(error) {
    bridge_error("Java could not be started: ", conditionMessage(error))
  })
}
