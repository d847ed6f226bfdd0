"""Opens a Movelake lake in Spark SQL."""

from pyspark.sql import SparkSession


def delta_session_builder():
    """A session builder that reads Delta tables, and shows times in UTC as the lake keeps them."""
    return (
        SparkSession.builder.appName("movelake")
        .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
        .config("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .config("spark.sql.session.timeZone", "UTC")
    )


def open_lake(spark, lake, tables):
    """Makes each of the lake's named tables a view. `lake` is an absolute path, or a URL such as hdfs://host:8020/lake."""
    for table in tables:
        spark.read.format("delta").load(f"{lake.rstrip('/')}/{table}").createOrReplaceTempView(table)
