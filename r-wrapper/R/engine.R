# Calls to the Java facade, with JSON in and out.

# Runs one operation to its end, and signals its error or its warnings. `on_step(step, report)`
# answers a cross-fit's request to fit a step, and reports the share that is done.
engine <- function(operation, ..., progress = NULL, on_step = NULL) {
  arguments <- list(...)
  ensure_jvm()
  jvm$jobs <- if (is.null(jvm$jobs)) 1 else jvm$jobs + 1
  job <- as.character(jvm$jobs)
  whole_job <- !is.null(on_step)
  bar <- progress_bar(progress, delay = if (whole_job) 0 else 1, whole_job)
  finished <- FALSE
  on.exit({
    bar()
    if (!finished) send("cancel", job)
  })
  reply <- send(operation, job, arguments)
  while (reply$state %in% c("running", "asking")) {
    bar(reply$activity, reply$fraction)
    Sys.sleep(0)
    answer <- answer_to(reply, on_step, bar)
    reply <- send(if (reply$state == "running") "poll" else "answer", job, answer)
  }
  finished <- TRUE
  switch(reply$state,
    input_error = input_error(reply$message),
    bridge_error = bridge_error(reply$message, java_trace = reply$java_trace)
  )
  for (notice in reply[["notices"]]) warn(notice)
  reply
}

answer_to <- function(reply, on_step, bar) {
  for (notice in reply[["notices"]]) warn(notice)
  if (!is.null(reply[["step"]])) {
    span <- reply$step$ends_at - reply$fraction
    on_step(reply$step, function(share) bar(reply$activity, reply$fraction + share * span))
  }
}

send <- function(operation, job, arguments = NULL) {
  local_decimal_point()
  message <- to_json(list(job = job, operation = operation, first_row = 1, arguments = arguments))
  text <- rawToChar(rJava::.jcall(facade_class, "[B", "callBytes", charToRaw(message)))
  Encoding(text) <- "UTF-8"
  parse_reply(text)
}

# With a decimal comma, R would send 10.5 as two numbers, read it as 10, and name its row "10,5".
local_decimal_point <- function(frame = parent.frame()) {
  if (getOption("OutDec") != ".") withr::local_options(OutDec = ".", .local_envir = frame)
  before <- Sys.getlocale("LC_NUMERIC")
  if (before != "C") {
    Sys.setlocale("LC_NUMERIC", "C")
    withr::defer(suppressWarnings(Sys.setlocale("LC_NUMERIC", before)), frame)
  }
}

parse_reply <- function(text) {
  local_decimal_point()
  structure(simplify(jsonlite::parse_json(text)), json = text)
}

# jsonlite keeps only 15 digits of a number, and a grid or a threshold needs all 17.
to_json <- function(x) {
  if (is.null(x)) {
    return("null")
  }
  if (inherits(x, "json")) {
    return(unclass(x))
  }
  if (is.list(x) && !is.null(names(x))) {
    pairs <- paste0(json_strings(names(x)), ":", vapply(x, to_json, ""), recycle0 = TRUE)
    return(paste0("{", paste(pairs, collapse = ","), "}"))
  }
  items <- if (is.list(x)) vapply(x, to_json, "") else json_scalars(x)
  if (length(x) == 1 && !is.list(x)) items else paste0("[", paste(items, collapse = ","), "]")
}

json_scalars <- function(x) {
  if (is.numeric(x)) {
    ifelse(is.finite(x), sprintf("%.17g", x), paste0('"', x, '"'))
  } else if (is.logical(x)) {
    ifelse(is.na(x), '"NA"', tolower(x))
  } else {
    text <- if (is.atomic(x)) as.character(x) else class(x)[1]
    ifelse(is.na(text), "null", json_strings(text))
  }
}

json_strings <- function(x) {
  x <- as_utf8(x)
  plain <- !grepl('[[:cntrl:]"\\\\]', x, useBytes = TRUE)
  quote <- function(text) as.character(jsonlite::toJSON(text, auto_unbox = TRUE))
  x[plain] <- paste0('"', x[plain], '"')
  x[!plain] <- vapply(x[!plain], quote, "")
  x
}

# In the C locale R leaves UTF-8 text unmarked, and converting it would mangle it.
as_utf8 <- function(x) {
  unmarked <- Encoding(x) == "unknown" & validUTF8(x) & !l10n_info()[["Latin-1"]]
  x[unmarked] <- `Encoding<-`(x[unmarked], "UTF-8")
  enc2utf8(x)
}

# Arrays of scalars become vectors, with NA for null.
simplify <- function(x) {
  if (!is.list(x)) {
    return(x)
  }
  if (!is.null(names(x)) || any(vapply(x, is.list, NA))) {
    return(lapply(x, simplify))
  }
  x[lengths(x) == 0] <- NA
  if (length(x) == 0) logical() else unlist(x)
}

# Paths travel as URIs, which keep their bytes whatever the JVM's locale.
file_uri <- function(path, system = this_system()) {
  if (!is.character(path) || length(path) != 1 || is.na(path) || !nzchar(path)) {
    input_error("`path` must be the path of one file.")
  }
  path <- as_utf8(path)
  if (system == "Windows") {
    path <- chartr("\\", "/", path)
  }
  if (startsWith(path, "~")) {
    path <- as_utf8(path.expand(path))
  }
  if (!grepl("^(/|[A-Za-z]:/)", path)) {
    path <- paste0(as_utf8(getwd()), "/", path)
  }
  bytes <- charToRaw(if (startsWith(path, "/")) path else paste0("/", path))
  encoded <- sprintf("%%%02X", as.integer(bytes))
  plain <- bytes %in% charToRaw(paste(c(letters, LETTERS, 0:9, "/:._-"), collapse = ""))
  encoded[plain] <- rawToChar(bytes[plain], multiple = TRUE)
  paste0("file://", paste(encoded, collapse = ""))
}
