from math import asin as asin
from math import fabs as fabs
from math import pi as pi
from math import sin as sin
from math import sqrt as sqrt
