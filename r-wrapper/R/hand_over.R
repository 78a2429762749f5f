# Each set of nuisances is handed to the engine once. The copy is found again by comparing values,
# which is instant for an unchanged object, so one that was edited or reloaded is handed over anew.

handed_over <- new.env(parent = emptyenv())

contents <- function(x) {
  lapply(unclass(x), identity)
}

# The path and checksum of the engine's copy.
nuisance_file <- function(x, header = describe_nuisances(x)) {
  values <- contents(x)
  for (entry in as.list(handed_over)) {
    if (identical(entry$contents, values) && file.exists(entry$path)) {
      keep_until_collected(x, entry)
      return(entry)
    }
  }
  force(header)
  path <- scratch_path()
  audited <- FALSE
  on.exit(if (!audited) unlink(path))
  parts <- unclass(x)[vapply(header$columns, `[[`, "", "name")]
  write_table(path, parts, header$columns, header$metadata)
  checksum <- engine("audit", path = file_uri(path))$checksum
  audited <- TRUE
  remember_file(x, path, checksum)
}

remember_file <- function(x, path, checksum) {
  facts <- list(
    contents = contents(x), path = path, checksum = checksum, process = Sys.getpid(), users = 0
  )
  entry <- list2env(facts, parent = emptyenv())
  handed_over[[basename(path)]] <- entry
  keep_until_collected(x, entry)
  entry
}

# Its only job is to be collected with its object. The files that it holds are noted in its parent,
# where all.equal() does not look.
new_handle <- function() {
  new.env(parent = new.env(parent = emptyenv()))
}

keep_until_collected <- function(x, entry) {
  handle <- attr(x, "handle")
  if (is.environment(handle) && !exists(basename(entry$path), handle)) {
    assign(basename(entry$path), TRUE, parent.env(handle))
    entry$users <- entry$users + 1
    reg.finalizer(handle, releaser(entry))
  }
}

# Made apart from the object, since a finalizer that could see it would keep it alive.
releaser <- function(entry) {
  force(entry)
  function(handle) {
    entry$users <- entry$users - 1
    if (entry$users == 0 && entry$process == Sys.getpid()) {
      unlink(entry$path)
      rm(list = basename(entry$path), envir = handed_over)
    }
  }
}

# The nuisances of a result or an analysis. Anything else is given back.
held_in <- function(x) {
  if (inherits(x, "dosetrim_analysis")) x <- x$effect
  if (!inherits(x, "dosetrim_result")) {
    return(x)
  }
  # The engine says why there are none.
  if (is.null(x$nuisances)) engine("require_nuisances", result = payload_of(x))
  x$nuisances
}

# What points the engine at nuisances, or at a file of them.
nuisance_source <- function(x, argument = "nuisances") {
  if (inherits(x, "dosetrim_nuisances")) {
    file <- nuisance_file(x)
    return(list(path = file_uri(file$path), checksum = file$checksum))
  }
  if (!is.character(x)) {
    input_error(
      "`", argument, "` is a ", class(x)[1], ", but must come from cross_fit(), nuisances() or ",
      "read_nuisances(), or be the path of a nuisance file."
    )
  }
  list(path = file_uri(x))
}
