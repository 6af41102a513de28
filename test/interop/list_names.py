"""Lists the settings, options and table properties that a Spark with Delta has, with their defaults."""

SQL = "org.apache.spark.sql"
# Their defaults are facts of the machine.
LOCAL_DEFAULTS = ["spark.sql.session.timeZone", "spark.sql.warehouse.dir"]
# Spark reads these by name, and lists them only on its pages about data sources.
UNLISTED_FILE_OPTIONS = ["path", "maxRecordsPerFile"]
UNLISTED_PARQUET_OPTIONS = ["parquet.encryption.column.keys", "parquet.encryption.footer.key"]


def scala_object(spark, name):
    return getattr(getattr(spark._jvm, f"{SQL}.{name}$"), "MODULE$")


def items(collection):
    iterator = collection.iterator()
    while iterator.hasNext():
        yield iterator.next()


def register_lazy_settings(holder):
    """A few settings are lazy values, so whether Spark lists them would depend on what it has run."""
    for method in holder.getClass().getDeclaredMethods():
        if method.getName().endswith("$lzycompute") and "ConfigEntry" in method.getReturnType().getName():
            getattr(holder, method.getName().removesuffix("$lzycompute"))()


def settings(spark):
    # Each of these registers its settings when it is first used.
    for name in ["internal.StaticSQLConf", "hive.HiveUtils", "connect.config.Connect", "delta.sources.DeltaSQLConf"]:
        register_lazy_settings(scala_object(spark, name))
    conf = scala_object(spark, "internal.SQLConf")
    register_lazy_settings(conf)
    found = {removed.key(): removed.defaultValue() for removed in items(conf.removedSQLConfigs().values())}
    for entry in items(conf.getConfigEntries()):
        default = entry.defaultValueString()
        for key in [entry.key(), *items(entry.alternatives())]:
            found[key] = None if default.startswith("<") or key in LOCAL_DEFAULTS else default
    return {key: found[key] for key in sorted(found) if key.startswith(("spark.sql.", "spark.databricks."))}


def options(spark):
    def listed(name):
        return list(items(scala_object(spark, name).getAllOptions()))

    files = [
        *listed("execution.datasources.FileIndexOptions"),
        scala_object(spark, "catalyst.FileSourceOptions").IGNORE_CORRUPT_FILES(),
        scala_object(spark, "execution.datasources.DataSourceUtils").PARTITION_OVERWRITE_MODE(),
        *UNLISTED_FILE_OPTIONS,
    ]
    found = {
        "files": files,
        "csv": listed("catalyst.csv.CSVOptions"),
        "json": listed("catalyst.json.JSONOptions"),
        "parquet": listed("execution.datasources.parquet.ParquetOptions") + UNLISTED_PARQUET_OPTIONS,
        "delta": items(scala_object(spark, "delta.DeltaOptions").validOptionKeys()),
    }
    return {source: sorted(names) for source, names in found.items()}


def list_names(spark):
    properties = items(scala_object(spark, "delta.DeltaConfigs").getAllConfigs().values())
    return {
        "settings": settings(spark),
        "options": options(spark),
        "deltaProperties": dict(sorted((each.key(), each.defaultValue()) for each in properties)),
        "reservedProperties": sorted(items(scala_object(spark, "connector.catalog.CatalogV2Util").TABLE_RESERVED_PROPERTIES())),
    }
