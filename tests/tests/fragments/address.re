(?x)
(?<host>[\w.]+)  # a name
:(?<port>\d+)
