library(dosetrim)
data("CASchools", package = "AER")  # install.packages("AER")

analysis <- dose_analysis(
  transform(CASchools, size = students / teachers), read ~ size | income + english + lunch,
  labels = c(read = "reading score", size = "class size")
)
analysis
write_report(analysis, "report.html")
