# What differs between systems. Each function is told the system, so that any can test it.

this_system <- function() {
  Sys.info()[["sysname"]]
}

# Positron refuses to fork its R session.
can_fork <- function(system = this_system(), positron = Sys.getenv("POSITRON")) {
  system != "Windows" && positron != "1"
}

java_advice <- function(system = this_system()) {
  from <- "Install one from https://adoptium.net, for the same processor as R, or with"
  switch(system,
    Windows = paste(
      from, "`winget install EclipseAdoptium.Temurin.21.JDK`. Then restart R. If JAVA_HOME is set,",
      "it must name that Java's folder."
    ),
    Darwin = paste(
      from, "`brew install --cask temurin`. Then restart R. If JAVA_HOME is set, it must name the",
      "folder that `/usr/libexec/java_home` prints."
    ),
    paste(
      "Install one (on Debian or Ubuntu: apt install default-jre-headless), run",
      "`R CMD javareconf`, and restart R."
    )
  )
}

# The JVM library that rJava has loaded, or NA. On Linux that was settled when R started, whatever
# JAVA_HOME and the PATH say now. On macOS rJava puts its choice on the library search path.
loaded_jvm <- function(system = Sys.info()[["sysname"]]) {
  if (system == "Windows") {
    home <- getOption("java.home", Sys.getenv("JAVA_HOME"))
    if (!dir.exists(home)) home <- registered_java_home()
    files <- file.path(home, c("bin/server", "jre/bin/server", "bin/client"), "jvm.dll")
  } else if (system == "Darwin") {
    files <- file.path(strsplit(Sys.getenv("DYLD_LIBRARY_PATH"), ":")[[1]], "libjvm.dylib")
  } else if (file.exists("/proc/self/maps")) {
    mapped <- grep("/libjvm[.]so$", readLines("/proc/self/maps"), value = TRUE, useBytes = TRUE)
    return(sub("^[^/]*", "", mapped[1]))
  } else {
    files <- file.path(strsplit(Sys.getenv("LD_LIBRARY_PATH"), ":")[[1]], "libjvm.so")
  }
  files[file.exists(files)][1]
}

# The Java that rJava would find in Windows's registry, if any.
registered_java_home <- function(read_registry = utils::readRegistry) {
  kinds <- c("JRE", "JDK", "Java Runtime Environment", "Java Development Kit")
  for (hive in c("HLM", "HCU")) {
    for (key in paste0("Software\\JavaSoft\\", kinds)) {
      found <- tryCatch(read_registry(key, hive, 2), error = function(error) NULL)
      if (!is.null(found)) {
        return(as.character(found[[c(found$CurrentVersion, "")[1]]]$JavaHome))
      }
    }
  }
  character()
}

# On Windows rJava never looks on the PATH, which is all that some installers of Java set. This is
# the home to tell it of, or NULL.
overlooked_java_home <- function(system = this_system(), on_path = Sys.which("java"),
                                 found = loaded_jvm(system)) {
  if (system == "Windows" && is.na(found) && nzchar(on_path)) {
    home <- dirname(dirname(normalizePath(unname(on_path), "/")))
    if (file.exists(file.path(home, "bin", "server", "jvm.dll"))) home
  }
}
