from django.urls import path

from exercises.views.lti import choose, launch, register, welcome
from exercises.views.teach import class_platform, platforms

urlpatterns = [
    path("lti/register/", register.register, name="lti_register"),
    path("lti/jwks/", register.jwks, name="lti_jwks"),
    path("lti/login/", launch.login, name="lti_login"),
    path("lti/launch/", launch.launch, name="lti_launch"),
    path("lti/choose/", choose.choose, name="lti_choose"),
    path("accounts/welcome/", welcome.welcome, name="lti_welcome"),
    path("teach/server/platforms/", platforms.platforms, name="platforms"),
    path("teach/server/platforms/new/", platforms.platform, name="new_platform"),
    path("teach/server/platforms/<int:platform_id>/", platforms.platform, name="platform"),
    path("teach/server/platforms/<int:platform_id>/remove/", platforms.remove_platform, name="remove_platform"),
    path("teach/classes/<int:class_id>/platform/", class_platform.class_platform, name="class_platform"),
]
