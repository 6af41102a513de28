"""Runs lists of statements on a local Spark, each list in a session of its own, and prints their outcomes as JSON."""

import json
import os
import sys
import tempfile

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
from pyspark.sql import SparkSession


def outcome(session, sql):
    try:
        frame = session.sql(sql)
        plan = frame._jdf.queryExecution().executedPlan()
        lines = session._jvm.org.apache.spark.sql.execution.HiveResult.hiveResultString(plan)
        columns = [[field.name, field.dataType.simpleString()] for field in frame.schema]
        return {"columns": columns, "rows": [lines.apply(index) for index in range(lines.size())]}
    except Exception as error:
        condition = error.getCondition() if hasattr(error, "getCondition") else None
        return {"error": condition if condition and not condition.startswith("_LEGACY") else "*"}


def run(spark, settings, statements):
    session = spark.newSession()
    for key, value in settings.items():
        session.conf.set(key, value)
    session._jvm.org.apache.spark.sql.classic.SparkSession.setActiveSession(session._jsparkSession)
    return [outcome(session, sql) for sql in statements]


request = json.load(sys.stdin)
with tempfile.TemporaryDirectory() as warehouse:
    spark = (
        SparkSession.builder.master("local[1]")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.datetime.java8API.enabled", "true")  # as the spark-sql command sets it
        .config("spark.sql.shuffle.partitions", "1")
        .config("spark.sql.warehouse.dir", warehouse)
        .getOrCreate()
    )
    spark.sparkContext.setLogLevel("OFF")
    json.dump([run(spark, request["settings"], statements) for statements in request["files"]], sys.stdout)
    spark.stop()
