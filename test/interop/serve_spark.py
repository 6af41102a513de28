"""Keeps one local Spark up, and answers each line of JSON on standard input with one. It ends when that input does."""

import json
import os
import sys

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
sys.dont_write_bytecode = True
from pyspark.sql import SparkSession
from list_names import list_names
from run_frames import run_frames
from run_on_spark import run_sessions


def connect_port(spark):
    return getattr(getattr(spark._jvm, "org.apache.spark.sql.connect.service.SparkConnectService$"), "MODULE$").localPort()


def is_cache_empty(spark):
    return spark._jsparkSession.sharedState().cacheManager().isEmpty()


ACTIONS = {
    "sessions": run_sessions,
    "frames": run_frames,
    "names": list_names,
    "connectPort": connect_port,
    "isCacheEmpty": is_cache_empty,
}

# Delta prints to standard output too, so the JVM gets standard error in its place.
answers = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)
spark = SparkSession.builder.config(map=json.loads(sys.stdin.readline())).getOrCreate()
spark.sparkContext.setLogLevel("OFF")
for line in sys.stdin:
    request = json.loads(line)
    print(json.dumps(ACTIONS[request.pop("action")](spark, **request)), file=answers, flush=True)
spark.stop()
