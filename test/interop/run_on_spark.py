"""Runs lists of statements, each list in a session of its own, and gives their outcomes."""

import re

ROW_SEPARATOR = "\x01\x02"


def result_lines(session, plan):
    """Hands the session's settings to the tasks, as a real query does. Running a plan directly leaves them the defaults."""
    settings = {key: value for key, value in session.conf.getAll.items() if key.startswith("spark.sql.")}
    for key, value in settings.items():
        session.sparkContext.setLocalProperty(key, value)
    try:
        return session._jvm.org.apache.spark.sql.execution.HiveResult.hiveResultString(plan)
    finally:
        for key in settings:
            session.sparkContext.setLocalProperty(key, None)


def condition_of(error):
    """PySpark wraps only the exceptions that it knows. Delta's others have their condition in their text."""
    if hasattr(error, "getCondition"):
        return error.getCondition()
    named = re.search(r"Exception: \[([A-Z_.]+)\]", str(error))
    return named and named.group(1)


def outcome(session, sql):
    try:
        frame = session.sql(sql)._jdf
        plan = frame.queryExecution().executedPlan()
        lines = result_lines(session, plan)
        columns = [[field.name(), field.dataType().catalogString()] for field in frame.schema().fields()]
        return {"columns": columns, "rows": lines.mkString(ROW_SEPARATOR).split(ROW_SEPARATOR) if lines.size() else []}
    except Exception as error:
        condition = condition_of(error)
        is_named = condition and not condition.startswith("_LEGACY")
        return {"error": condition if is_named else "*", "message": str(error)[:300]}


def clear_catalog(session):
    session.sql("USE default")
    for (database,) in session.sql("SHOW DATABASES").collect():
        if database != "default":
            session.sql(f"DROP DATABASE `{database}` CASCADE")
    for kind in ["VIEW", "TABLE"]:
        for _, name, is_temporary in session.sql(f"SHOW {kind}S").collect():
            if not is_temporary:
                session.sql(f"DROP {kind} `{name}`")


def run(spark, settings, statements):
    session = spark.newSession()
    for key, value in settings.items():
        session.conf.set(key, value)
    session._jvm.org.apache.spark.sql.classic.SparkSession.setActiveSession(session._jsparkSession)
    outcomes = [outcome(session, sql) for sql in statements]
    clear_catalog(session)
    return outcomes


def run_sessions(spark, sessions):
    return [run(spark, **session) for session in sessions]
