"""Zerayohannes and Desta's study: the steel that approximate biaxial methods ask for, against the exact solution.

python examples/approximation_study.py

`colcheck chart study -o study.png --csv study.csv` draws it and saves every point.
"""

from colcheck.designing.study import study, summary_rows
from colcheck.output.text import table

if __name__ == "__main__":
    print("Required steel, in percent from exact. Below zero is unsafe.\n")
    print(table(summary_rows(points := study())))
    print("\nAt omega = 0.4, as in the paper's examples, and with n from 0.2:\n")
    print(table(summary_rows([point for point in points if point.omega == 0.4 and point.n >= 0.2])))
