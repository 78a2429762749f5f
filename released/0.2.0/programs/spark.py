import dosetrim
import dosetrim.spark
from pyspark.sql import SparkSession

spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.jars", dosetrim.spark.jar_path())
    .getOrCreate()
)
df = spark.createDataFrame(dosetrim.simulate_data(3000))

analysis = dosetrim.spark.dose_analysis(df, "y", "a", ["x"])
print(analysis)
dosetrim.write_report(analysis, "report.html")
analysis.nuisances.unpersist()
